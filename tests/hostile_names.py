"""Reports on an uploaded file whose names would be markup, formulas or code if they were not kept as text."""

import numpy as np
import pandas as pd

from core import read_table
from core.data.align import assemble
from core.data.catalog import Catalog, file_ref
from core.data.selection import Pick, Selection
from core.reports import report_for

HOSTILE = ['"); print(1', "<b>x</b>", "=1+1", "a_b & 5%", "$π$ 物価"]


def hostile_data(count):
    rng = np.random.default_rng(1)
    values = rng.standard_normal((160, 1)).cumsum(axis=0) + rng.standard_normal((160, 5))
    frame = pd.DataFrame(values, pd.period_range("1980Q1", periods=160, freq="Q", name="date"), HOSTILE)
    catalog = Catalog(files={"<i>.csv": read_table(frame[::-1].to_csv().encode())})
    return assemble(Selection(tuple(Pick(file_ref("<i>.csv", name)) for name in HOSTILE[:count])), catalog.resolve)


def hostile_report(page):
    kind = report_for(page)
    data = hostile_data(kind.series_range[1])
    return kind(data, {"replications": 99} if "replications" in kind.fitted_settings(data.frame) else {})
