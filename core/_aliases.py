"""Released import paths whose code has moved or been renamed. This table alone keeps them working.

Every name is relative to `core`. Code in this project uses the present names.
"""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

#: Released module -> the module that it now is.
MODULES = {
    "correction.reading": "correction._interpretation",
    "data.reader.clocks": "_inputs.parsing.clocks",
    "data.reader.dates": "_inputs.parsing.dates",
    "data.reader.numeric_dates": "_inputs.parsing.numeric_dates",
    "data.reader.options": "_inputs.parsing.options",
    "data.reader.stamps": "_inputs.parsing.stamps",
    "data.reader.vocabulary": "_inputs.parsing.vocabulary",
    "dating": "_inputs.dating",
    "frames": "_inputs.frames",
    "inputs": "_inputs.checks",
    "judgement.reach": "judgement._power",
    "lowfreq.constraints": "geometry.constraints",
    "lowfreq.design": "geometry.design",
    "lowfreq.hypothesis": "geometry.hypothesis",
    "lowfreq.outline": "geometry.outline",
    "lowfreq.quadric": "geometry.quadric",
    "lowfreq.sets": "geometry.sets",
    "periods": "_inputs.periods",
    "replication.examples": "examples",
    "statespace.reading": "statespace._interpretation",
    "teaching.scenarios": "simulate._scenarios",
}

#: Module -> a name that it was released with -> where that is now.
NAMES = {
    "_inputs.parsing.options": {"counted": "text.counted"},
    "_inputs.parsing.vocabulary": {"MONTHS": "_inputs.parsing.months.MONTHS"},
    "additive.null": {"MAX_ORDER": "simulate.lookalikes.MAX_ORDER"},
    "correction.model": {
        "SIZE": "correction._fit.SIZE",
        "first_not_rejected": "correction._fit.first_not_rejected",
        "seasons_of": "correction._fit.seasons_of",
    },
    "cotrending.rank": {"Estimator": "cotrending.result.Estimator"},
    "data.reader.sheet": {"Mask": "_inputs.arrays.Mask"},
    "figures.statespace": {"reading_figure": "figures.statespace._released_reading_figure"},
    "statespace": {"TrendReading": "statespace.TrendCount"},
    "statespace._interpretation": {"TrendReading": "statespace.TrendCount"},
    "export.tables": {"latex_text": "export.latex_text.latex_text"},
    "judgement._power": {"Reach": "judgement._power.Power", "reach": "judgement._power.released_reach"},
    "judgement.closeness": {"Crowd": "judgement.closeness.NullDistribution"},
    "judgement.screening": {
        "ADF_MAX_5": "_profile.unit_roots.ADF_MAX_5",
        "ADF_TREND_1": "_profile.unit_roots.ADF_TREND_1",
        "ADF_TREND_5": "_profile.unit_roots.ADF_TREND_5",
        "MIN_OBSERVATIONS": "_profile.unit_roots.MIN_OBSERVATIONS",
        "hugs_a_line": "_profile.unit_roots.hugs_a_line",
        "is_noisy": "_profile.changes.is_noisy",
        "is_stationary": "_profile.unit_roots.returns_to_mean",
        "jump_of": "_profile.changes.jump_of",
        "season_of": "_profile.seasons.season_of",
        "volatility_shift": "_profile.changes.volatility_shift",
        "without_season": "_profile.seasons.without_season",
    },
    "lowfreq.cosines": {"cosine_projection": "_cosines.cosine_projection"},
    "simulate.lookalikes": {"grows_exponentially": "_profile.growth.grows_exponentially"},
    "links": {"Page": "registry.Page"},
    "replication.aoki": {
        "gain_evidence": "replication.aoki_numbers.gain_evidence",
        "measure": "replication.aoki_numbers.measure",
        "theta_evidence": "replication.aoki_numbers.theta_evidence",
    },
    "replication.rows": {
        "RELATIVE_TOLERANCE": "replication.rule.RELATIVE_TOLERANCE",
        "SIMULATION_ERRORS": "replication.rule.SIMULATION_ERRORS",
    },
}

_PREFIX = f"{__package__}."


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_PREFIX + MODULES[module.__name__.removeprefix(_PREFIX)])


class _WithMovedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        moved = NAMES[self.name.removeprefix(_PREFIX)]

        def look_up(name: str) -> Any:
            if name not in moved:
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            home, _, present = moved[name].rpartition(".")
            return getattr(import_module(_PREFIX + home), present)

        vars(module)["__getattr__"] = look_up
        super().exec_module(module)


class Finder:
    """The import hook that serves the two tables."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        short = name.removeprefix(_PREFIX) if name.startswith(_PREFIX) else ""
        if short in MODULES:
            return ModuleSpec(name, _MovedModule())
        if short in NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithMovedNames(name, spec.origin)
            return spec
        return None
