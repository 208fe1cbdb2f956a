import os

# Small matrices run faster on one thread, and the suite's workers do not compete for cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

#: Where the longest files are. They start first, so that no worker is left with one at the end.
SLOW = ("tests/browser/", "tests/app/test_extremes", "tests/app/", "tests/export/", "tests/docs/", "tests/verdict/")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: next((i for i, start in enumerate(SLOW) if item.nodeid.startswith(start)), len(SLOW)))


@pytest.fixture(autouse=True)
def _no_outside_world(monkeypatch, tmp_path):
    """No test reaches the network, a real key or the user's cache unless it sets them up itself."""
    monkeypatch.setenv("LONGRUNLAB_OFFLINE", "1")
    monkeypatch.setenv("LONGRUNLAB_CACHE_DIR", str(tmp_path / "cache"))
    for name in ("FRED_API_KEY", "LONGRUNLAB_FRED_URL"):
        monkeypatch.delenv(name, raising=False)
