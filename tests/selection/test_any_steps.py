"""After any steps, the address reproduces what is shown, and whatever changed unasked was announced."""

import random
from functools import cache

import pytest

from core.data import reader
from core.data.catalog import MissingColumnError, file_of
from core.data.selection import Pick
from core.errors import GapError
from tests.selection_session import Session, csv, walks, workbook
from ui.selection import edits

HOLED = walks("p", "q", seed=4).drop(walks("p").index[30])
#: Each file's versions: revised, renamed, with a series lost, with a gap, with dates that can be read two ways.
FILES = {
    "pair.csv": [
        csv("p", "q"),
        csv("p", "q", seed=1),
        csv("p", "Q2"),
        csv("p", "r", seed=2),
        csv("x", "y", seed=3),
        HOLED.to_csv().encode(),
    ],
    "a.csv": [csv("value", seed=5), csv("value", seed=6, rows=50), csv("price", seed=5), b"no table"],
    "b.csv": [
        csv("value", seed=7),
        walks("value").set_axis([f"01/02/{1950 + i}" for i in range(60)]).to_csv().encode(),
    ],
    "wide.csv": [csv(*"abcdefg", seed=8)],
    "book.xlsx": [workbook(One=walks("u", "v", seed=9), Two=walks("u", "v", seed=10, rows=50))],
}
RULES = {"start": "1992", "end": "2001", "frequency": "annual", "aggregate": "last", "seasons": "remove"}
SETTINGS = {"level": 0.9, "lags": 2, "q": 11, "beta": "0.5"}


@pytest.fixture(autouse=True, scope="module")
def _read_each_file_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reader, "read_table", cache(reader.read_table))
        yield


class Walk:
    """Each step returns what it was asked to change."""

    def __init__(self, seed):
        self.rng, self.now, self.history = random.Random(seed), Session(), []

    def pick(self):
        refs = [*self.now.series[: self.rng.randint(0, 2)], self.rng.choice(self.offered())]
        self.now.choice.choose([Pick.parse(text).ref for text in refs])
        return {"series"}

    def pick_at_home(self):
        self.now.visitor.start(self.rng.sample(self.offered(), 2))
        return {"series"}

    def combine(self):
        left, right = (Pick(ref) for ref in self.rng.sample(self.offered(), 2))
        self.now.choice.combine(Pick.combining(left, self.rng.choice("-/"), right, self.rng.choice(["", "Mine"])))
        return set()

    def upload(self):
        names = self.rng.sample(list(FILES), self.rng.randint(1, 2))
        self.now.upload({name: self.rng.choice(FILES[name]) for name in names}, home=self.rng.random() < 0.5)
        return set()

    def upload_again(self):
        for name in edits.files_of(self.now.choice.selection)[:1]:
            self.now.upload({name: self.rng.choice(FILES[name])}, home=self.rng.random() < 0.5)
        return set()

    def choose_a_sheet(self):
        if "book.xlsx" in self.now.visitor.files.uploads:
            self.now.visitor.read_as("book.xlsx", "sheet", self.rng.choice(["One", "Two"]))
        return {"reading"}

    def remove(self):
        self.now.visitor.remove(self.rng.choice(list(FILES)))
        return set()

    def transform(self):
        if self.now.series:
            self.now.choice.transform(self.rng.randrange(len(self.now.series)), self.rng.choice(["log", "diff"]))
        return {"transforms"}

    def set_a_rule(self):
        key = self.rng.choice(list(RULES))
        if self.now.data:
            self.now.choice.change(**{key: RULES[key]})
        return {key}

    def set_aside(self):
        if self.now.data:
            source, pick = self.now.data.sources[0], self.now.choice.selection.picks[0]
            self.now.choice.change(missing=(f"{source.series.dropna().index[9]}|{pick.ref}",))
        return {"missing"}

    def move_a_slider(self):
        key = self.rng.choice(list(SETTINGS))
        if self.now.data:
            self.now.controls.update({key: SETTINGS[key]})
        return {"settings"}

    def swap(self):
        if len(self.now.series) > 1:
            self.now.choice.swap()
        return set()

    def answer(self):
        visitor, error = self.now.visitor, self.now.error
        if isinstance(error, GapError):
            self.now.choice.change(gaps=self.rng.choice(["interpolate", "longest"]))
        elif isinstance(error, MissingColumnError):
            others = [ref for ref in visitor.catalog.refs() if file_of(ref) == file_of(error.ref)]
            visitor.substitute(error.ref, self.rng.choice([None, *(r for r in others if r not in visitor.own.refs)]))
            return {"series"}
        for upload in list(visitor.files.uploads.values()):
            if isinstance(upload.error, reader.AmbiguousFileError):
                visitor.read_as(upload.name, upload.error.option, next(iter(upload.error.choices)))
                return {"gaps", "reading"}
        return {"gaps"}

    def open_an_example(self):
        self.now.choice.open_example(self.rng.choice(["term-spread", "consumption"]))

    def resume(self):
        if self.now.visitor.own.picks:
            self.now.choice.resume()

    def reload(self):
        self.now = reloaded(self.now)

    def back(self):
        if len(self.history) > 1:
            self.history.pop()
            address, files, before = self.history.pop()
            if self.now.open(address) and files == contents(self.now):
                assert shown(self.now) == before

    def offered(self):
        own = [ref for ref in self.now.visitor.catalog.refs() if file_of(ref)]
        return ["GDP", "GS10", "PAYEMS", *own[:4]]


STEPS = [name for name, step in vars(Walk).items() if callable(step) and name not in ("__init__", "offered")]


def contents(session):
    return {name: upload.content for name, upload in session.visitor.files.uploads.items()}


def reloaded(session):
    """A new session on the same address, given the files that it asks for."""
    files = {name: each for name, each in contents(session).items() if name in edits.files_of(session.choice.selection)}
    return Session().open(session.address).upload(files)


def shown(session):
    if session.data is None:
        return session.choice.selection, type(session.error)
    frame = session.data.frame
    return session.choice.selection, frame.index.asi8.tolist(), frame.to_numpy().tolist(), session.controls.values


def unasked(before, settings, readings, now, asked):
    """For each change that was not asked for, words that the notice must hold."""
    after = now.choice.selection
    old, new = ({pick.ref: pick for pick in each.picks} for each in (before, after))
    if "series" not in asked:
        for ref in old.keys() - new.keys():
            yield file_of(ref) or ""
    if "transforms" not in asked:
        assert all(old[ref] == new[ref] for ref in old.keys() & new.keys() if not old[ref].parts)
    if "missing" not in asked:
        assert {entry for entry in before.missing if entry.partition("|")[2] in new} <= set(after.missing)
    if after.picks and any(getattr(before, key) != getattr(after, key) for key in {*RULES, "gaps"} - asked):
        yield "reset"
    if before.snapshot != after.snapshot and {"GDP", "GS10", "TB3MS"} & set(before.refs) & set(after.refs):
        yield after.snapshot
    if now.data and settings and "settings" not in asked:
        for key, (value, default) in settings.items():
            spec = now.controls.specs[key]
            # A default may follow the data.
            if value != now.controls[key] and (value, now.controls[key]) != (default, spec.default):
                yield spec.label
    if "reading" not in asked:
        assert all(
            now.visitor.files.reading(name) == readings[name]
            for name in {"book.xlsx"} & set(readings) & set(contents(now))
        )


def walk(seed, steps=30):
    state = Walk(seed)
    for _ in range(steps):
        now = state.now
        before, on_example = now.choice.selection, bool(now.choice.example)
        settings = {key: (now.controls[key], spec.default) for key, spec in now.controls.specs.items() if now.data}
        readings = {name: now.visitor.files.reading(name) for name in contents(now)}
        asked = getattr(state, step := state.rng.choice(STEPS))()
        now = state.now.run()
        if asked is not None:
            if on_example and not now.choice.example and step not in ("pick", "combine", "swap"):
                before, settings = now.choice.selection, {}  # The visitor has gone from it to their own.
            for words in unasked(before, settings, readings, now, asked):
                assert now.told and words in now.told, (seed, step, words, now.told)
        again = reloaded(now)
        # An impossible sample is the one thing that a link drops, and it says so.
        assert shown(again) == shown(now) or (now.error and again.problems), (seed, step, now.address)
        if not state.history or state.history[-1][0] != now.address:
            state.history.append((now.address, contents(now), shown(now)))


@pytest.mark.parametrize("seed", range(8))
def test_the_address_reproduces_the_page_and_changes_are_announced(seed):
    walk(seed)
