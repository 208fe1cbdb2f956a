"""What every method's report offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any, ClassVar, TypeVar

import pandas as pd
import plotly.graph_objects as go

from .. import judgement
from .._inputs import checks
from .._profile import Profile, SeriesProfile, each_alone, together
from ..covariability import LongRunCorrelations
from ..covariability._estimate import every_pair
from ..data.advice import Advice, advise
from ..data.align import Dataset
from ..data.selection import Selection
from ..errors import DataError
from ..examples import EXAMPLES
from ..judgement.cautions import Features
from ..replication.why import why
from ..settings import Setting
from ..simulate.runner import Progress
from .blocks import Block, KeyNumber, Note, Section, Table, guarded
from .memo import Memo

T = TypeVar("T")

#: Longer series are tested on the means of blocks of rows, of which there are then at most `CONDENSED_ROWS`.
LONG_SAMPLE, CONDENSED_ROWS = 5000, 1500


class Report(ABC):
    """One method on one data set at one choice of settings. Each part is computed when it is first asked for.

    `example` names the example whose data these are, unaltered; published values are shown only then.
    """

    page: ClassVar[str]
    question: ClassVar[str]
    citation: ClassVar[str]
    settings: ClassVar[tuple[Setting, ...]]
    series_range: ClassVar[tuple[int, int]]
    #: What follows for this page's tests from each of the series' `Features` that they are sensitive to.
    consequences: ClassVar[Mapping[str, str]] = {}
    leads_with_verdict: ClassVar[bool] = False
    #: Whether the finding depends on the verdict.
    needs_verdict: ClassVar[bool] = False
    #: Whether the method finds its own transforms, so that logs are not suggested.
    levels_wanted: ClassVar[bool] = False

    def __init__(self, data: Dataset, values: Mapping[str, Any], *, example: str = "", memo: Memo | None = None):
        self.data, self.frame = data, checks.as_frame(data.frame)
        self._memo = memo or Memo()
        self.specs = self.fitted_settings(data.frame, example, self._memo)
        self.values = {key: spec.default for key, spec in self.specs.items()} | dict(values)
        self.example = example
        self.progress: Progress | None = None
        #: Sentences on the form in which the series were chosen, which exports repeat.
        self.advice: list[str] = []
        #: A page sets this, and has slow results computed elsewhere. The report then says what it can without them.
        self.hurried = False

    @classmethod
    def fitted_settings(cls, frame: pd.DataFrame, example: str = "", memo: Memo | None = None) -> dict[str, Setting]:
        """The settings with the ranges that suit `frame`, and with an example's values as their defaults."""
        checks.require_count(frame, *cls.series_range, "this method")
        changes = (memo or Memo()).get((cls.page, "adapt"), lambda: cls.adapt(frame))
        own = EXAMPLES[example].settings if example and EXAMPLES[example].page == cls.page else {}
        fitted = [replace(spec, **changes.get(spec.key, {})) for spec in cls.settings]
        return {spec.key: replace(spec, default=spec.fit(own.get(spec.key, spec.default))) for spec in fitted}

    @classmethod
    def fresh_settings(cls) -> dict[str, Any]:
        """What the page gives series that a visitor picks, where a link without them gets a released default."""
        return {spec.key: spec.fresh for spec in cls.settings if spec.fresh is not None}

    @classmethod
    def examples(cls) -> list[str]:
        """The examples on offer, the default first."""
        return [key for key, example in EXAMPLES.items() if example.page == cls.page]

    @classmethod
    def adapt(cls, frame: pd.DataFrame) -> dict[str, dict[str, Any]]:
        """For each setting that depends on the data, the fields to change."""
        return {}

    @classmethod
    def advise(cls, selection: Selection, data: Dataset) -> list[Advice]:
        """The warnings that stand above this page's result, each with its remedy."""
        return advise(
            selection,
            data,
            levels_wanted=cls.levels_wanted,
            seasons_matter="seasonal" in cls.consequences,
            takes_logs=cls.leads_with_verdict,
        )

    @abstractmethod
    def finding(self) -> str:
        """The result in one plain sentence."""

    def headlines(self) -> list[tuple[str, str]]:
        """The finding in its parts, each after the question that it answers if there are several."""
        return [("", self.finding())]

    @abstractmethod
    def numbers(self) -> list[KeyNumber]: ...

    @abstractmethod
    def sections(self) -> dict[str, Section]: ...

    @abstractmethod
    def results(self) -> dict[str, Any]:
        """The main numbers at full precision, for JSON."""

    @abstractmethod
    def script(self) -> list[str]:
        """Python lines that print the same numbers, given `core` and the frame `data`."""

    def printed_blocks(self) -> Iterator[Block]:
        """What a terminal shows after the key numbers."""
        return guarded(next(iter(self.sections().values())))

    def data_cautions(self) -> list[tuple[str, str]]:
        """What about these data bears on the finding: each fact in a few words, and what follows from it."""
        return self.features.cautions(self.consequences) if self.consequences else []

    def about_data(self) -> Iterator[Block]:
        """What each series is like, and what follows for this method. It is detail, so it belongs in a tab."""
        yield Table("What the series are like", self.profile.table(), '"Unclear" means that the tests are mixed.')
        yield from self.data_notes()

    def data_notes(self) -> list[Note]:
        return [Note(" ".join(caution)) for caution in self.data_cautions()]

    @property
    def profile(self) -> Profile:
        return self._memo.get(("data", "profile"), lambda: together(*self._alone))

    @property
    def _alone(self) -> list[SeriesProfile]:
        return self._memo.get(("data", "series"), lambda: each_alone(self.frame))

    @property
    def features(self) -> Features:
        return Features.of(self.profile)

    def correlation(self) -> LongRunCorrelations:
        """The long-run correlation of every pair, at the default q. Every page shares it."""
        return self._memo.get(("data", "correlation"), lambda: every_pair(self.frame, alone=self._alone))

    def correlation_line(self) -> str:
        """The first part of the answer in one short sentence, or nothing if it cannot be computed."""
        try:
            return self.correlation().short
        except DataError:
            return ""

    @property
    def shows_verdict(self) -> bool:
        """Whether the verdict belongs beside this report's own finding."""
        return not self.leads_with_verdict and 2 <= self.frame.shape[1] <= judgement.MAX_SERIES

    @property
    def verdict_is_ready(self) -> bool:
        return self._verdict_key in self._memo

    def verdict(self) -> judgement.Verdict:
        """The verdict on these data. Every page shares it."""
        if isinstance(found := self._memo.get(*self.verdict_task()), DataError):
            raise DataError(str(found))
        return found

    @property
    def found(self) -> judgement.Verdict | DataError | None:
        """The verdict, or why there is none. None if the report is `hurried` and it has not arrived."""
        return None if self.hurried and not self.verdict_is_ready else self._memo.get(*self.verdict_task())

    def verdict_task(self) -> tuple[Hashable, Callable[[], judgement.Verdict | DataError]]:
        """The key of `found` in the memo, and a call that computes it and can be sent to another process."""
        return self._verdict_key, partial(_whole_verdict, self.frame, **self._verdict_options)

    @property
    def _verdict_options(self) -> dict[str, Any]:
        condensed = {"max_rows": CONDENSED_ROWS} if len(self.frame) > LONG_SAMPLE else {}
        return {"replications": lookalikes_for(self.frame), "seed": 0} | condensed

    @property
    def _verdict_key(self) -> Hashable:
        return ("data", "verdict", *self._verdict_options.values())

    def preview(self) -> tuple[list[go.Figure], list[KeyNumber]]:
        """What can follow a slider as it moves: the first tab's leading figures, and the key numbers that are cheap."""
        blocks = next(iter(self.sections().values()))()
        return list(takewhile(lambda block: isinstance(block, go.Figure), blocks)), self._quick_numbers()

    def _quick_numbers(self) -> list[KeyNumber]:
        return self.numbers()

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: self.values[key] for key in keys}

    def at_paper(self, *keys: str) -> bool:
        """Whether the data are one of the paper's examples and these settings are the paper's."""
        known = bool(self.example) and EXAMPLES[self.example].in_paper
        return known and all(self.values[key] == self.specs[key].default for key in keys)

    def beside(self, label: str, shown: str, value: float | None, printed: str) -> KeyNumber:
        """A key number with the `printed` one, if any, and why `value` is not the same."""
        return KeyNumber(label, shown, printed, why(self.example, printed, value))

    def remembered(self, name: str, keys: tuple[str, ...], compute: Callable[[], T]) -> T:
        """`compute()`, kept for as long as the data and the settings named in `keys` stay the same."""
        return self._memo.get(self._key(name, keys), compute)

    def remembers(self, name: str, keys: tuple[str, ...]) -> bool:
        return self._key(name, keys) in self._memo

    def settings_table(self) -> pd.DataFrame:
        shown = {spec.label: spec.shown(self.values[key]) or "none" for key, spec in self.specs.items()}
        return pd.Series(shown, name="Value").rename_axis("Setting").to_frame()

    def _key(self, name: str, keys: tuple[str, ...]) -> Hashable:
        return (self.page, name, *(self.values[key] for key in keys))


def _whole_verdict(frame: pd.DataFrame, **options: Any) -> judgement.Verdict | DataError:
    try:
        found = judgement.verdict(frame, **options)
    except DataError as error:
        return error
    found.summary()  # Its slow parts are computed when they are first worded, and then travel with it.
    return found


def lookalikes_for(frame: pd.DataFrame) -> int:
    """The verdict's look-alikes: fewer for a long sample, so that it stays quick."""
    return 499 if len(frame) <= LONG_SAMPLE else 199


def arguments(values: Mapping[str, Any]) -> str:
    """Keyword arguments as Python source. `repr` keeps any text a literal."""
    return ", ".join(f"{key}={value!r}" for key, value in values.items())


def series_choices(frame: pd.DataFrame) -> dict[int, str]:
    """Choices among a frame's series, by position from 1."""
    return dict(enumerate(frame.columns, 1))
