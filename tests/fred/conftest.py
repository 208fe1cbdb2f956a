import pytest

from core.data.fred import FredClient, Timing, pacing
from tests.fred_stand_in import KEY, StandIn

QUICK = Timing(window=0, backoff=0.001)


@pytest.fixture
def fred(monkeypatch, _no_outside_world):
    """The stand-in, with the client pointed at it."""
    pacing._lane.cache_clear()  # An earlier test may have had the same port.
    with StandIn() as server:
        monkeypatch.setenv("LONGRUNLAB_FRED_URL", server.url)
        monkeypatch.delenv("LONGRUNLAB_OFFLINE")
        monkeypatch.delenv("LONGRUNLAB_CACHE", raising=False)
        yield server


@pytest.fixture
def connect(fred):
    """Make a client that does not wait. Keywords other than `cache` change its timing."""

    def make(key=None, *, cache=True, **timing):
        return FredClient(key, cache=cache, timing=Timing(**{**vars(QUICK), **timing}))

    return make


@pytest.fixture(params=[KEY, None], ids=["keyed", "keyless"])
def key(request):
    return request.param


@pytest.fixture
def client(connect, key):
    return connect(key)
