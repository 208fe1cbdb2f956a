"""Small files in the layouts that statistical offices export. The numbers are made up."""

import datetime
import io
import os
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from core.data.reader import read_table

NA = np.nan

# name: (text, dates, {series: values})
LAYOUTS = {
    "ons": (
        '"Title","CPI INDEX"\n"CDID","D7BT"\n"Source dataset ID","MM23"\n"PreUnit",""\n"Unit","Index"\n'
        '"Release date","14-02-2024"\n"Next release","20 March 2024"\n"Important notes",\n'
        '"2019","107.8"\n"2020","108.7"\n"2019 Q4","108.4"\n"2020 Q1","108.5"\n'
        '"2019 DEC","108.5"\n"2020 JAN","108.2"\n"2020 FEB","108.6"\n',
        "2019-12 2020-01 2020-02",
        {"CPI INDEX": [108.5, 108.2, 108.6]},
    ),
    "eurostat tsv": (
        "freq,unit,geo\\TIME_PERIOD\t2020-Q1 \t2020-Q2 \t2020-Q3 \n"
        "Q,PC,AT\t4.5 \t: \t5.5 p\nQ,PC,BE\t5.1 bd\t: c\t6.5 \nQ,PC,CH\t: \t: \t: \nQ,PC,DE\t3 e\t3.5 e\t4 e\n",
        "2020Q1 2020Q2 2020Q3",
        {"Q,PC,AT": [4.5, NA, 5.5], "Q,PC,BE": [5.1, NA, 6.5], "Q,PC,DE": [3, 3.5, 4]},
    ),
    "eurostat sdmx": (
        "DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
        + "".join(
            f"ESTAT:X(1.0),01/02/24 23:00:00,A,PC,{geo},{year},{value},{flag}\n"
            for geo, year, value, flag in [
                ("AT", 2020, 1.5, ""),
                ("AT", 2021, 2, "p"),
                ("BE", 2020, 3, "b"),
                ("BE", 2021, 4, ""),
            ]
        ),
        "2020 2021",
        {"AT": [1.5, 2], "BE": [3, 4]},
    ),
    "world bank": (
        '\ufeff"Data Source","World Development Indicators",\n\n"Last Updated Date","2024-06-28",\n\n'
        '"Country Name","Country Code","Indicator Name","Indicator Code","1960","1961","1962",\n'
        '"Aruba","ABW","GDP (current US$)","NY.GDP","","2001","2002",\n'
        '"Korea, Rep.","KOR","GDP (current US$)","NY.GDP","3.9e9","2.4","2.8",\n',
        "1960 1961 1962",
        {"Aruba": [NA, 2001, 2002], "Korea, Rep.": [3.9e9, 2.4, 2.8]},
    ),
    "world bank databank": (
        "Country Name,Country Code,Series Name,Series Code,2000 [YR2000],2001 [YR2001]\n"
        "Chile,CHL,GDP,NY,1.5,..\nChile,CHL,CPI,FP,3,4\nPeru,PER,GDP,NY,5,6\nPeru,PER,CPI,FP,7,8\n,,,,,\n"
        "Data from database: World Development Indicators,,,,,\nLast Updated: 06/28/2024,,,,,\n",
        "2000 2001",
        {"Chile GDP": [1.5, NA], "Chile CPI": [3, 4], "Peru GDP": [5, 6], "Peru CPI": [7, 8]},
    ),
    "imf weo": (
        "WEO Country Code\tISO\tWEO Subject Code\tUnits\t1980\t1981\t1982\tEstimates Start After\n"
        "512\tAFG\tNGDP\tBillions\tn/a\t1,234.567\t--\t2021\n914\tALB\tNGDP\tBillions\t18.489\t19.126\t19.698\t2022\n"
        "612\tDZA\tNGDP\tBillions\t1\t2\t3\t2023\n\nInternational Monetary Fund, April 2024\n",
        "1980 1981 1982",
        {"AFG": [NA, 1234.567, NA], "ALB": [18.489, 19.126, 19.698], "DZA": [1, 2, 3]},
    ),
    "ecb portal": (
        '"DATE","TIME PERIOD","HICP (ICP.M.U2)"\n"1997-01-31","1997Jan","2.0"\n"1997-02-28","1997Feb","1.8"\n'
        '"1997-03-31","1997Mar","1.6"\n',
        "1997-01 1997-02 1997-03",
        {"HICP (ICP.M.U2)": [2, 1.8, 1.6]},
    ),
    "ecb sdmx": (
        "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,TITLE,UNIT_MULT\n"
        "EXR.M.USD,M,2020-01,1.11,A,4,US dollar,0\nEXR.M.USD,M,2020-02,1.09,P,4,US dollar,0\n",
        "2020-01 2020-02",
        {"OBS_VALUE": [1.11, 1.09]},
    ),
    "ecb warehouse": (
        'Data Source in SDW: null\n,EXR.M.USD\n,"ECB reference rate"\nCollection:,'
        "Average (A)\nPeriod\\Unit:,[US dollar ]\n"
        "2020Mar,1.1063\n2020Feb,1.0905\n2020Jan,1.1100\n",
        "2020-01 2020-02 2020-03",
        {"EXR.M.USD": [1.11, 1.0905, 1.1063]},
    ),
    "bis": (
        '"FREQ","Frequency","REF_AREA","Reference area","Time Period","2020-01","2020-02"\n'
        '"M","Monthly","AR","Argentina","M:AR",50,40\n"M","Monthly","AU","Australia","M:AU",0.75,0.5\n',
        "2020-01 2020-02",
        {"AR": [50, 40], "AU": [0.75, 0.5]},
    ),
    "bls flat": (
        "series_id        \tyear\tperiod\t       value\tfootnote_codes\n"
        + "".join(
            f"{code}      \t{year}\t{period}\t     {base + step}\t\n"
            for code, base in (("CUUR0000SA0", 10.5), ("CUUR0000SAF", 20.5))
            for step, (year, period) in enumerate([(2019, "M11"), (2019, "M12"), (2019, "M13"), (2020, "M01")])
        ),
        "2019-11 2019-12 2020-01",
        {"CUUR0000SA0": [10.5, 11.5, 13.5], "CUUR0000SAF": [20.5, 21.5, 23.5]},
    ),
    "bls finder": (
        "Series ID,Year,Period,Label,Value\nLNS1,2019,M12,2019 Dec,3.6\nLNS1,2020,M01,2020 Jan,3.5(P)\n",
        "2019-12 2020-01",
        {"Value": [3.6, 3.5]},
    ),
    "bea": (
        '"Table 1.1.5. Gross Domestic Product"\n"[Billions of dollars]"\n"Last Revised on: May 30, 2024"\n\n'
        "Line,,2022,,2023,\nLine,,Q3,Q4,Q1,Q2\n"
        '1,    Gross domestic product,"25,994.6","26,408.4","26,813.6","27,063.0"\n2,'
        "Net exports,-892,-860.3,-825.7,-806.1\n"
        ",Addenda:,,,,\n3,Residual,---,---,1,2\n\nLegend / Footnotes:\n1. Excludes software.\n",
        "2022Q3 2022Q4 2023Q1 2023Q2",
        {
            "Gross domestic product": [25994.6, 26408.4, 26813.6, 27063],
            "Net exports": [-892, -860.3, -825.7, -806.1],
            "Residual": [NA, NA, 1, 2],
        },
    ),
    "statistics canada long": (
        '"REF_DATE","GEO","DGUID","Products","UOM","UOM_ID","SCALAR_ID","VECTOR",'
        '"COORDINATE","VALUE","STATUS","DECIMALS"\n'
        '"2020-01","Canada","2016A","All-items","2002=100","17","0","v1","2.2","136.8","","1"\n'
        '"2020-01","Canada","2016A","Food","2002=100","17","0","v2","2.3","153.2","E","1"\n'
        '"2020-02","Canada","2016A","All-items","2002=100","17","0","v1","2.2","137.4","","1"\n'
        '"2020-02","Canada","2016A","Food","2002=100","17","0","v2","2.3","","x","1"\n',
        "2020-01 2020-02",
        {"All-items": [136.8, 137.4], "Food": [153.2, NA]},
    ),
    "statistics canada view": (
        '"Consumer Price Index 1 2"\n"Frequency: Monthly"\n"Release date: 2024-05-21"\n\n"Geography","Canada",,\n'
        '"Products","January 2024","February 2024","March 2024"\n,"2002=100",,\n'
        '"All-items","158.3","158.8","159.8r"\n"Food","188.1E","..",'
        '"187.8"\n\nFootnotes:\n1,"A remark."\n2,"Another."\n',
        "2024-01 2024-02 2024-03",
        {"All-items": [158.3, 158.8, 159.8], "Food": [188.1, NA, 187.8]},
    ),
    "abs": (
        ",Index ; Sydney ;,Index ; Perth ;\nUnit,Index Numbers,Index Numbers\nSeries Type,Original,Original\n"
        "Data Type,INDEX,INDEX\nFrequency,Quarter,Quarter\nCollection Month,3,3\nSeries Start,Sep-1948,Dec-1948\n"
        "Series End,Jun-1949,Jun-1949\nNo. Obs,4,3\nSeries ID,A1K,A2R\n"
        "Sep-1948,3.7,\nDec-1948,3.8,3.5\nMar-1949,3.9,3.6\nJun-1949,4,3.7\n",
        "1948Q3 1948Q4 1949Q1 1949Q2",
        {"Index ; Sydney ;": [3.7, 3.8, 3.9, 4], "Index ; Perth ;": [NA, 3.5, 3.6, 3.7]},
    ),
    "rba": (
        "F1 INTEREST RATES\nTitle,Cash Rate,Bills\nDescription,Cash rate target,Bank bills\nFrequency,Daily,Daily\n"
        "Units,Per cent,Per cent\n\n\nSource,RBA,ASX\nPublication date,03-Jun-2024,03-Jun-2024\nSeries ID,FIRM,FIRB\n"
        "04-Jan-2011,4.75,4.8\n05-Jan-2011,4.75,4.9\n",
        "2011-01-04 2011-01-05",
        {"Cash Rate": [4.75, 4.75], "Bills": [4.8, 4.9]},
    ),
    "bank of england": (
        '"Date","Bank Rate [a] IUMABEDR"\n"31 Jan 00","5.66"\n"31 Dec 99","5.5"\n"30 Nov 99","5.47"\n',
        "1999-11 1999-12 2000-01",
        {"Bank Rate [a] IUMABEDR": [5.47, 5.5, 5.66]},
    ),
    "destatis": (
        "GENESIS-Tabelle: 61111-0002\nVerbraucherpreisindex: Deutschland, Monate;;;\nDeutschland;;;\n"
        ";;Verbraucherpreisindex;Veränderung zum Vormonat\n;;2020=100;in (%)\n"
        "2022;Dezember;113,2;-0,4\n2023;Januar;114,3;+1,0\n;Februar;115,2;-\n;März;116,1;+0,8\n;April;...;...\n"
        "__________\n© Statistisches Bundesamt (Destatis), 2023\nStand: 13.04.2023 / 10:00:00\n",
        "2022-12 2023-01 2023-02 2023-03",
        {"Verbraucherpreisindex": [113.2, 114.3, 115.2, 116.1], "Veränderung zum Vormonat": [-0.4, 1, NA, 0.8]},
    ),
    "destatis flat": (
        "Statistik_Code;Statistik_Label;Zeit_Code;Zeit_Label;Zeit;1_Merkmal_Code;"
        "1_Auspraegung_Code;1_Auspraegung_Label;"
        "PREIS1__Index;PREIS1__q\n"
        "61111;VPI;JAHR;Jahr;2022;MONAT;MONAT12;Dezember;113,2;e\n61111;VPI;JAHR;Jahr;"
        "2023;MONAT;MONAT01;Januar;114,3;e\n"
        "61111;VPI;JAHR;Jahr;2023;MONAT;MONAT02;Februar;115,2;p\n",
        "2022-12 2023-01 2023-02",
        {"PREIS1__Index": [113.2, 114.3, 115.2]},
    ),
    "insee": (
        '"Libellé";"Taux de chômage";"Codes"\n"idBank";"001688527";""\n"Dernière mise à jour";"17/05/2024 07:30";""\n'
        '"Période";"";""\n"2024-T1";"7.5";"P"\n"2023-T4";"7.4";"A"\n',
        "2023Q4 2024Q1",
        {"Taux de chômage": [7.4, 7.5]},
    ),
    "bank of japan": (
        "Series code,FM08'FXERM07\nName of time-series,Yen per dollar\nUnit,Yen\nStart of time-series,1973/01\n"
        "End of time-series,2024/05\nLast update,2024/06/03\n1973/11,280.1\n1973/12,ND\n1974/01,299\n",
        "1973-11 1973-12 1974-01",
        {"FM08'FXERM07": [280.1, NA, 299]},
    ),
    "yahoo": (
        'Date,Close,Volume\n"Jan 3, 2020","3,234.85","3,484,700"\n"Jan 2, 2020","3,257.85",null\n',
        "2020-01-02 2020-01-03",
        {"Close": [3257.85, 3234.85], "Volume": [NA, 3484700]},
    ),
    "yfinance": (
        "Price,Close,Close,Volume,Volume\nTicker,AAPL,MSFT,AAPL,MSFT\nDate,,,,\n"
        "2020-01-02 00:00:00-05:00,72.5,153,10,20\n2020-01-03 00:00:00-05:00,72,151,11,21\n",
        "2020-01-02 2020-01-03",
        {"Close AAPL": [72.5, 72], "Close MSFT": [153, 151], "Volume AAPL": [10, 11], "Volume MSFT": [20, 21]},
    ),
    "investing": (
        '"Date","Price","Vol.","Change %"\n"01/14/2020","1,544.60","1.2M",'
        '"-0.39%"\n"01/13/2020","1,550.60","300.5K","0.5%"\n',
        "2020-01-13 2020-01-14",
        {"Price": [1550.6, 1544.6], "Vol.": [300500, 1200000], "Change %": [0.5, -0.39]},
    ),
    "french": (
        "This file was created using the 202401 CRSP database.\nMissing data are indicated by -99.99 or -999.\n\n"
        "  Value Weighted\n,Lo 30,Hi 30\n192611,  2.96, -99.99\n192612,  2.64,  1.5\n192701,  0.36,  2\n\n"
        "  Equal Weighted\n,Lo 30,Hi 30\n192611,  1,  2\n192612,  3,  4\n192701,  5,  6\n\n"
        " Annual Factors: January-December \n,Lo 30,Hi 30\n  1927,  29.47,  -2.46\n\nCopyright 2024\n",
        "1926-11 1926-12 1927-01",
        {
            "Lo 30": [2.96, 2.64, 0.36],
            "Hi 30": [NA, 1.5, 2],
            "Lo 30 (Equal Weighted)": [1, 3, 5],
            "Hi 30 (Equal Weighted)": [2, 4, 6],
        },
    ),
    "french text": (
        "This file was created using the 202401 CRSP database.\n\n        Mkt-RF     SMB\n192611    2.96   -2.56\n"
        "192612    2.64\n192701            1.40\n\n Annual Factors\n        Mkt-RF     SMB\n  1927   29.47   -2.04\n",
        "1926-11 1926-12 1927-01",
        {"Mkt-RF": [2.96, 2.64, NA], "SMB": [-2.56, NA, 1.4]},
    ),
    "fred text": (
        "Title:               Real GDP\nSeries ID:           GDPC1\nDate Range:          1947-01-01 to 1947-07-01\n"
        "Last Updated:        2020-01-30 7:53 AM CST\nNotes:               A remark, with 2 commas, here.\n\n"
        "DATE          VALUE\n1947-01-01  2033.061\n1947-04-01  2027.639\n1947-07-01  2023.452\n",
        "1947Q1 1947Q2 1947Q3",
        {"VALUE": [2033.061, 2027.639, 2023.452]},
    ),
    "fred api": (
        "realtime_start,realtime_end,date,value\n2024-06-01,2024-06-01,2020-01-01,"
        "1.5\n2024-06-01,2024-06-01,2021-01-01,2\n",
        "2020 2021",
        {"value": [1.5, 2]},
    ),
    "our world in data": (
        "Entity,Code,Year,GDP,Population\nChile,CHL,2000,1,2\nChile,CHL,2001,3,4\nWorld,,2000,5,6\nWorld,,2001,7,8\n",
        "2000 2001",
        {"Chile GDP": [1, 3], "Chile Population": [2, 4], "World GDP": [5, 7], "World Population": [6, 8]},
    ),
    "numbered panel": (
        "firm,year,sales\n1,2000,5\n1,2001,6\n1,2002,7\n2,2000,8\n2,2001,9\n2,2002,10\n",
        "2000 2001 2002",
        {"firm 1": [5, 6, 7], "firm 2": [8, 9, 10]},
    ),
    "maturities": (
        "date,tenor,yield\n2020-01,3M,1\n2020-01,6M,2\n2020-02,3M,3\n2020-02,6M,4\n",
        "2020-01 2020-02",
        {"tenor 3M": [1, 3], "tenor 6M": [2, 4]},
    ),
    "side by side": (
        "Date,A,,Date,B\n2020-01-31,1,,2020-02-29,5\n2020-02-29,2,,2020-03-31,6\n2020-03-31,3,,,\n",
        "2020-01 2020-02 2020-03",
        {"A": [1, 2, 3], "B": [NA, 5, 6]},
    ),
    "grouped header": (
        ",US,,UK,\nYear,GDP,CPI,GDP,CPI\n2000,1,2,3,4\n2001,5,6,7,8\nTotal,6,8,10,12\n",
        "2000 2001",
        {"US GDP": [1, 5], "US CPI": [2, 6], "UK GDP": [3, 7], "UK CPI": [4, 8]},
    ),
    "bulletin": (
        "Period,Sales\n2019,\nNov,1\nDec,2\nTotal 2019,3\n2020,\nJan,4\nFeb (p),5\n",
        "2019-11 2019-12 2020-01 2020-02",
        {"Sales": [1, 2, 4, 5]},
    ),
    "quarters down, years across": (
        "Quarter,2019,2020\nQ1,1,5\nQ2,2,6\nQ3,3,\nQ4,4,\n",
        "2019Q1 2019Q2 2019Q3 2019Q4 2020Q1 2020Q2",
        {"Value": [1, 2, 3, 4, 5, 6]},
    ),
    "repeated header": (
        "date,x\n2020-01,1\n2020-02,2\n\ndate,x\n2020-03,3\n",
        "2020-01 2020-02 2020-03",
        {"x": [1, 2, 3]},
    ),
    "remark among the rows": (
        "date,x\n2020-01,1\n,Break in series\n2020-02,2\n2020-03 est.,3\n",
        "2020-01 2020-02 2020-03",
        {"x": [1, 2, 3]},
    ),
    "tables under one header": (
        "Year,x\n2000,1\n2001,2\n2002,3\nFrance,\n2000,4\n2001,5\n2002,6\n",
        "2000 2001 2002",
        {"x": [1, 2, 3], "x (France)": [4, 5, 6]},
    ),
    "countries that never overlap": (
        "Country,Year,x\nUS,2000,1\nUS,2001,2\nUK,2002,3\nUK,2003,4\n",
        "2000 2001 2002 2003",
        {"US": [1, 2, NA, NA], "UK": [NA, NA, 3, 4]},
    ),
    "keys typed twice": (
        "geo,year,x\nPeru,2000,1\nPeru,2001,2\nPERU.,2002,3\nChad,2000,4\nChad,2001,5\nChad,2002,6\n",
        "2000 2001 2002",
        {"Peru": [1, 2, 3], "Chad": [4, 5, 6]},
    ),
    "two-digit year column": ("yr,qtr,x\n99,3,1\n99,4,2\n00,1,3\n", "1999Q3 1999Q4 2000Q1", {"x": [1, 2, 3]}),
    "bundesbank": (
        '"";BBEX3.D;BBEX3.D_FLAGS\n"";Referenzkurs;\n\nDezimalstellen;4;\nDimension;Eins;\nEinheit;USD;\n'
        "Stand vom;14.04.2022 16:01:15 Uhr;\n"
        "1999-01-03;.;Kein Wert vorhanden\n1999-01-04;1,1789;\n1999-01-05;1,1790;\n",
        "1999-01-04 1999-01-05",
        {"BBEX3.D": [1.1789, 1.179]},
    ),
    "r table": ('"year" "y"\n"1" 2000 1.5\n"2" 2001 2.5\n"3" 2002 4\n', "2000 2001 2002", {"y": [1.5, 2.5, 4]}),
    "pandas index": (",date,y\n0,2020-01-01,1\n1,2020-02-01,2\n", "2020-01 2020-02", {"y": [1, 2]}),
    "markdown": ("| year | y |\n|---|---|\n| 2000 | 1.5 |\n| 2001 | 2 |\n", "2000 2001", {"y": [1.5, 2]}),
}


def check(table, dates, series):
    assert [str(period) for period in table.data.index] == dates.split()
    assert list(table.data.columns) == list(series)
    np.testing.assert_array_equal(table.data.to_numpy().T, list(series.values()))


def workbook(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout):
    text, dates, series = LAYOUTS[layout]
    check(read_table(text.encode()), dates, series)


def test_stacked_frequencies_can_be_chosen():
    raw = LAYOUTS["ons"][0].encode()
    check(read_table(raw, frequency="annual"), "2019 2020", {"CPI INDEX": [107.8, 108.7]})
    assert any("2 annual rows" in note for note in read_table(raw).notes)


def test_bls_workbook_of_years_by_months():
    months = [datetime.date(2000, month, 1).strftime("%b") for month in range(1, 13)]
    rows = [
        ["Consumer Price Index"],
        ["Series Id:", "CUUR0000SA0"],
        ["Base Period:", "1982-84=100"],
        ["Years:", "2019 to 2020"],
    ]
    rows += [[], ["Year", *months, "Annual", "HALF1"], [2019, *range(1, 13), 6.5, 3.5], [2020, 13, 14]]
    data = read_table(workbook(rows)).data
    assert data["CUUR0000SA0"].tolist() == list(range(1, 15))
    assert (data.shape[1], str(data.index[-1])) == (1, "2020-02")


def test_eurostat_workbook_with_flag_columns():
    rows = [["Data extracted on 01/02/2024"], ["Time frequency", None, "Annual"], []]
    rows += [["TIME", "2019", None, "2020", None, "2021", None], ["GEO (Labels)"]]
    rows += [
        ["Belgium", 1.125, None, 2.5, "p", 3, "p"],
        ["Spain", ":", None, 4, None, 5, "e"],
        [],
        [":", "not available"],
    ]
    check(read_table(workbook(rows)), "2019 2020 2021", {"Belgium": [1.125, 2.5, 3], "Spain": [NA, 4, 5]})


@pytest.mark.skipif("LONGRUNLAB_TEST_DATA" not in os.environ, reason="needs the publishers' own files")
@pytest.mark.parametrize(
    ("file", "column", "count", "first", "last"),
    [
        ("fred_old_GNP.csv", "GNP", 303, ("1947Q1", 244.142), ("2022Q3", 25885.432)),
        ("fred_new_CPIAUCSL_blank.csv", "CPIAUCSL", 952, ("1947-01", 21.48), ("2026-05", 333.979)),
        ("fred_old_DGS10_daily_dots.csv", "DGS10", 15264, ("1962-01-02", 4.06), ("2023-02-13", 3.72)),
        ("fredgraph_multi_dots.csv", "DFF", 270, ("1954Q3", 1.0284783), ("2021Q4", 0.07945652)),
        ("fred_graph_CPIAUCNS.xls", "CPIAUCNS", 1327, ("1913-01", 9.8), ("2023-07", 305.691)),
        ("fred_readme_FEDFUNDS.xlsx", "FEDFUNDS", 312, ("1998-01", 5.56), ("2023-12", 5.33)),
        ("FRED-MD.csv", "FEDFUNDS", 800, ("1959-01", 2.48), ("2025-08", 4.33)),
        ("ie_data.xls", "Dividend D", 1830, ("1871-01", 0.26), ("2023-06", 68.71)),
        (
            "bundesbank_de_semicolon.csv",
            "BBEX3.D.USD.EUR.BB.AC.000",
            5964,
            ("1999-01-04", 1.1789),
            ("2022-04-14", 1.0878),
        ),
        ("frb_h15_monthly.csv", "RIFLGFCY10_N.M", 879, ("1953-04", 2.83), ("2026-06", 4.47)),
        ("bls_cpiai_wide.txt", "Value", 1211, ("1913-01", 9.8), ("2013-11", 233.069)),
        ("oecd_DP_LIVE.csv", "AUS NOMINAL", 3, ("2021Q2", 130.9147), ("2021Q4", 143.5576)),
        ("ROUTPUTQvQd.xlsx", "ROUTPUT86Q3", 158, ("1947Q1", 1056.5), ("1986Q2", 3665.7)),
    ],
)
def test_real_download(file, column, count, first, last):
    series = read_table(Path(os.environ["LONGRUNLAB_TEST_DATA"], "downloads", file)).data[column].dropna()
    assert (len(series), str(series.index[0]), str(series.index[-1])) == (count, first[0], last[0])
    assert series.iloc[[0, -1]].tolist() == pytest.approx([first[1], last[1]])
