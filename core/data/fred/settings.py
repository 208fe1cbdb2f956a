"""What the environment says about FRED. It is read at each request."""

import os
from urllib.parse import urlsplit

from .errors import FredError

API_URL = "https://api.stlouisfed.org/fred"
CSV_URL = "https://fred.stlouisfed.org/graph/fredgraph.csv"
_NO = ("0", "false", "no", "off")


def offline() -> bool:
    return os.environ.get("LONGRUNLAB_OFFLINE", "").strip().lower() not in ("", *_NO)


def cache_enabled() -> bool:
    return os.environ.get("LONGRUNLAB_CACHE", "").strip().lower() not in _NO


def server() -> str:
    """The address that replaces FRED's, without a final ``/fred``; empty for FRED itself."""
    url = os.environ.get("LONGRUNLAB_FRED_URL", "").strip()
    if not url:
        return ""
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or not url.isascii() or set(url) & set("?#@ \t\n"):
        raise FredError("LONGRUNLAB_FRED_URL is not a web address. Write it like http://127.0.0.1:8000, or unset it.")
    return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/').removesuffix('/fred')}"


def api_roots(server: str) -> list[str]:
    """Where the API may be, likeliest first. A stand-in may serve it with or without FRED's ``/fred``."""
    return [f"{server}/fred", server] if server else [API_URL]


def csv_roots(server: str) -> list[str]:
    """Where the keyless download may be, likeliest first."""
    return [f"{server}/graph/fredgraph.csv", f"{server}/fred/graph/fredgraph.csv"] if server else [CSV_URL]
