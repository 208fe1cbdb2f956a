"""Did a relation hold after a date, and when did it shift?"""

from ._break import Break
from ._gregory_hansen import GregoryHansen, gregory_hansen
from ._sample import Relation
from ._search import find_break

__all__ = ["Break", "GregoryHansen", "Relation", "find_break", "gregory_hansen"]
