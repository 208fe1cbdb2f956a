"""Did a relation hold after a date, and when did it shift?"""

from ._break import Break
from ._gregory_hansen import GregoryHansen, gregory_hansen
from ._held import RelationHeld, relation_held
from ._sample import Relation, prepared
from ._search import find_break

__all__ = [
    "Break",
    "GregoryHansen",
    "Relation",
    "RelationHeld",
    "find_break",
    "gregory_hansen",
    "prepared",
    "relation_held",
]
