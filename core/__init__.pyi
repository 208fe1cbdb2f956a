# Written by scripts/write_stub.py from core/registry.py.
# isort: skip_file
from . import additive as additive
from . import breaks as breaks
from . import classic as classic
from . import comparison as comparison
from . import correction as correction
from . import cotrending as cotrending
from . import covariability as covariability
from . import data as data
from . import errors as errors
from . import judgement as judgement
from . import lowfreq as lowfreq
from . import screening as screening
from . import statespace as statespace
from .errors import DataError as DataError
from .errors import GapError as GapError
from .errors import InfeasibleError as InfeasibleError
from .additive import ace as ace
from .classic import adf as adf
from .classic._ardl import ardl_bounds as ardl_bounds
from .additive import avas as avas
from .comparison import compare as compare
from .cotrending import cotrend as cotrend
from .data.spelling import dataset as dataset
from .classic.dols import dols as dols
from .classic.cointegration import engle_granger as engle_granger
from .correction import error_correction as error_correction
from .breaks import find_break as find_break
from .classic.cointegration import johansen as johansen
from .lowfreq import lfst as lfst
from .lowfreq import lfst_confidence_set as lfst_confidence_set
from .data.snapshot import load as load
from .covariability import long_run_correlation as long_run_correlation
from .classic.cointegration import phillips_ouliaris as phillips_ouliaris
from .lowfreq.bounds import power_bound as power_bound
from .classic.pretests import pretests as pretests
from .classic import rank_adf as rank_adf
from .data.reader import read_table as read_table
from .breaks import relation_held as relation_held
from .screening import screen as screen
from .additive import transformed_cointegration as transformed_cointegration
from .statespace import two_step as two_step
from .classic._unit_roots import unit_roots as unit_roots
from .judgement import verdict as verdict

__version__: str
__all__ = [
    "DataError",
    "GapError",
    "InfeasibleError",
    "ace",
    "adf",
    "ardl_bounds",
    "avas",
    "compare",
    "cotrend",
    "dataset",
    "dols",
    "engle_granger",
    "error_correction",
    "find_break",
    "johansen",
    "lfst",
    "lfst_confidence_set",
    "load",
    "long_run_correlation",
    "phillips_ouliaris",
    "power_bound",
    "pretests",
    "rank_adf",
    "read_table",
    "relation_held",
    "screen",
    "transformed_cointegration",
    "two_step",
    "unit_roots",
    "verdict",
]
