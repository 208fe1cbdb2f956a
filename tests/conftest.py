import os

# Small matrices run faster on one thread, and the suite's workers do not compete for cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest


@pytest.fixture(autouse=True)
def _no_outside_world(monkeypatch, tmp_path):
    """No test reaches the network, a real key or the user's cache unless it sets them up itself."""
    monkeypatch.setenv("LONGRUNLAB_OFFLINE", "1")
    monkeypatch.setenv("LONGRUNLAB_CACHE_DIR", str(tmp_path / "cache"))
    for name in ("FRED_API_KEY", "LONGRUNLAB_FRED_URL"):
        monkeypatch.delenv(name, raising=False)
