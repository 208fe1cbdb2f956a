"""A method's results on one data set, arranged for reading. Pages, exports and the command line all show these."""

from importlib import import_module

from ..registry import COMMAND_REPORTS, METHODS
from .base import Report


def report_for(page: str) -> type[Report]:
    """The report class of a page, or of a command without a page, imported on demand."""
    module, _, name = (METHODS[page].report if page in METHODS else COMMAND_REPORTS[page][0]).rpartition(".")
    return getattr(import_module(f".{module or page.replace('-', '_')}", __name__), name)
