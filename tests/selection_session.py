"""A visitor on one page with no Streamlit session: what `PageData` does on each rerun, and some files to upload."""

import io

import numpy as np
import pandas as pd

from core.errors import DataError
from core.links import SELECTION_KEYS
from core.reports import report_for
from ui.selection.choice import Choice
from ui.selection.following import Follower
from ui.selection.visitor import Visitor
from ui.settings.controls import Controls


class Session:
    def __init__(self, page="lfst", **query):
        self.kind, self.visitor, self.controls = report_for(page), Visitor(), Controls(page)
        self.choice = Choice(page, self.kind.examples(), self.visitor)
        self.follower = Follower(self.kind, self.controls)
        self.problems = []
        if query:
            self.open({key: value if isinstance(value, list) else [value] for key, value in query.items()})
        self.run()

    def open(self, query):
        self.problems = self.choice.read(query)
        self.follower.arrive(self.choice.identity, {k: texts for k, texts in query.items() if k not in SELECTION_KEYS})
        return self.run()

    def run(self):
        choice, follower = self.choice, self.follower
        follower.follow(choice.identity)
        try:
            self.data, self.error = self.visitor.dataset(choice.selection)[0], None
            self.problems += follower.settle(self.kind.fitted_settings(self.data.frame, choice.example))
            self.address = choice.query() | self.controls.query()
        except DataError as error:
            self.data, self.error, self.address = None, error, choice.query() | follower.unsettled_query()
        return self

    def upload(self, files, *, home=False):
        self.visitor.upload(list(files.items()), 6, adds=not home)
        return self.run()

    @property
    def series(self):
        return [str(pick) for pick in self.choice.selection.picks]

    @property
    def told(self):
        return f"{self.choice.notice} {self.follower.notice}".strip()


def walks(*names, seed=0, rows=60):
    values = 50 + np.random.default_rng(seed).standard_normal((rows, len(names))).cumsum(axis=0)
    return pd.DataFrame(values.round(3), pd.period_range("1990Q1", periods=rows, freq="Q", name="date"), list(names))


def csv(*names, **options):
    return walks(*names, **options).to_csv().encode()


def workbook(**sheets):
    with pd.ExcelWriter(out := io.BytesIO()) as writer:
        for name, frame in sheets.items():
            frame.set_axis(frame.index.astype(str)).to_excel(writer, sheet_name=name)
    return out.getvalue()
