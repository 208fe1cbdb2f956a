"""Keeps a request from the page that a visitor has just left from blanking the next one.

Until the new page begins to arrive, the browser goes on polling in the old page's name. Streamlit would queue such a
request behind the new page, and then announce the old page with nothing on it.
"""

from weakref import WeakKeyDictionary

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import ScriptRunner

_request_rerun = AppSession.request_rerun
#: The page that a visitor asked for, by the runner that is drawing it. Once it has ended, Streamlit's own check holds.
_ASKED_FOR: WeakKeyDictionary[ScriptRunner, str] = WeakKeyDictionary()


def drop_late_requests() -> None:
    """Streamlit has no hook for this, so its method is wrapped. Calling this again changes nothing."""
    AppSession.request_rerun = _guarded  # type: ignore[method-assign]


def _guarded(self: AppSession, client_state: ClientState | None) -> None:
    page = client_state.page_script_hash if client_state else ""
    if client_state and client_state.fragment_id:
        if self._scriptrunner is None or _ASKED_FOR.get(self._scriptrunner, page) == page:
            _request_rerun(self, client_state)
        return
    leaves = page not in ("", self._pages_manager.current_page_script_hash)
    _request_rerun(self, client_state)
    if leaves and self._scriptrunner is not None:
        _ASKED_FOR[self._scriptrunner] = page
