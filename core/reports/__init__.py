"""A method's results on one data set, arranged for reading. Pages, exports and the command line all show these."""

from importlib import import_module

from .base import Report

_CLASSES = {
    "cotrend": "CotrendReport",
    "lfst": "LfstReport",
    "transformed": "TransformedReport",
    "statespace": "StatespaceReport",
    "compare": "CompareReport",
}


def report_for(page: str) -> type[Report]:
    """The report class of a page, imported on demand."""
    return getattr(import_module(f".{page}", __name__), _CLASSES[page])
