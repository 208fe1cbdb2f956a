"""Series from FRED, with or without a key, within a deadline, and with a cache and the snapshot to fall back on."""

from .cache import cache_folder, clear_cache
from .client import FredClient
from .errors import FredError
from .pacing import Timing

#: FRED's terms require an application to show this sentence and to link to them.
NOTICE = "This product uses the FRED® API but is not endorsed or certified by the Federal Reserve Bank of St. Louis."
TERMS_URL = "https://fred.stlouisfed.org/docs/api/terms_of_use.html"

__all__ = ["NOTICE", "TERMS_URL", "FredClient", "FredError", "Timing", "cache_folder", "clear_cache"]
