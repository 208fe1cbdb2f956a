import json

import pytest
from pytest import approx

from core import dataset, load, verdict
from core.cli import main
from core.registry import METHODS


@pytest.fixture
def run(capsys):
    def call(*words):
        status = main([str(word) for word in words])
        captured = capsys.readouterr()
        return status, captured.out, captured.err

    return call


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.mark.parametrize("command", ["verdict", *METHODS])
def test_each_method_prints_text_and_json(run, command):
    status, out, _ = run(command, "--json")
    answer = strict_json(out)
    assert status == 0 and answer["sources"][0]["as of"]
    assert run(command)[1].startswith(answer["finding"])


def test_the_verdict_as_json(run):
    answer = strict_json(run("verdict", "GS10", "TB3MS", "--json", "--replications", 199, "--seed", 3)[1])
    direct = verdict(dataset("GS10", "TB3MS"), replications=199, seed=3)
    assert (answer["answer"], answer["shape"]) == ("together", "straight")
    assert (answer["pvalue"], answer["relation"], answer["sentence"]) == (
        direct.pvalue,
        direct.relation,
        direct.sentence,
    )
    answer = strict_json(run("verdict", "UNRATE", "GS10", "--to-frequency", "quarterly", "--json")[1])
    assert (answer["answer"], answer["pvalue"], answer["stationary"]) == ("no-trend", None, ["Unemployment rate"])
    assert answer["sample"]["start"] == "1953Q2"


def test_the_text_keeps_the_pages_caveats_and_the_confidence_set(run):
    out = run("cotrend", "UNRATE", "SP_DIVIDEND")[1]
    assert "Unemployment rate may be stationary" in out and "Use logs: UNRATE log:SP_DIVIDEND" in out
    assert "rarely rejects" in out and "No gap to test" in out and "Long-run correlation: not known" in out
    assert "The 95% LFST set" in run("lfst", "--example", "term-spread")[1]


def test_ids_and_files_mix(run, tmp_path):
    path = tmp_path / "rate #1.csv"
    load("FEDFUNDS").to_csv(path)
    status, out, _ = run("cotrend", "yoy:cpiaucns", path, "--start", "1954-07", "--end", "1994", "--json")
    assert status == 0 and strict_json(out)["statistics"] == approx([0.20144, 0.98684], abs=5e-6)


def test_a_column_a_setting_and_a_report(run, tmp_path):
    path, report = tmp_path / "two.csv", tmp_path / "out.html"
    load("GS10").to_frame("long").assign(short=load("TB3MS"), other=load("UNRATE")).to_csv(path)
    status, out, _ = run("lfst", f"{path}#long", f"{path}#short", "--q", 17, "--json", "--report", report)
    assert (
        status == 0
        and strict_json(out)["stat"] == strict_json(run("lfst", "--example", "term-spread", "--json")[1])["stat"]
    )
    assert "long − short" in report.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["cotrend", "absent.csv"], "absent.csv"),
        (["cotrend", "--alpha", "2"], "alpha must lie"),
        (["cotrend", "--end", "1954-12"], "longer sample"),
        (["lfst", "--beta", "1, x"], "beta"),
        (["lfst", "GDP", "NOSUCHID"], "NOSUCHID"),
        (["verdict", "GDP"], "Add another"),
        (["verdict", "--end", "1955"], "needs at least 30"),
        (["transformed", "GDP"], "Add another"),
        (["transformed", "--shapes", "wavy"], "shapes must be"),
        (["statespace", "--example", "m1-cpi-two", "--cycle-lags", "1"], "unstable"),
        (["read", "."], "."),
    ],
)
def test_bad_input_exits_with_its_cause(run, words, cause):
    status, out, err = run(*words)
    assert (status, out) == (2, "") and cause in err


def test_read_prints_tidy_csv_and_names_the_flag_for_an_ambiguity(run, tmp_path):
    path = tmp_path / "de.csv"
    path.write_text("Titel\nDatum;Wert\n1960Q2;2,5\n1960Q1;1,25\n1960Q3;3,75\n", encoding="utf-16")
    assert run("read", path)[:2] == (0, "date,Wert\n1960Q1,1.25\n1960Q2,2.5\n1960Q3,3.75\n")
    path.write_text("date,a\n2020-01,1\n2020-02,2\n2020-03,3\n2020-03,4\n")
    status, _, err = run("read", path)
    assert status == 2 and "--duplicates" in err
    assert run("read", path, "--duplicates", "last")[1].endswith("2020-03,4.0\n")


def test_replicate(run):
    rows = strict_json(run("replicate", "--json")[1])
    assert len({row["paper"] for row in rows}) == 4
    assert {row["status"] for row in rows} == {"matches", "data revised", "close", "differs"}
    assert all(row["reason"] and row["link"] and row["item"] and {"computed", "vintage"} <= set(row) for row in rows)
    assert [row["status"] for row in rows if row["published"] == 0.0554] == ["differs"]
    assert "1954-07 to 2022-09" in run("replicate", "--latest")[1]
