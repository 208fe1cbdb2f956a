"""A visitor that speaks Streamlit's own protocol, as a browser does, and draws nothing."""

import asyncio
import json
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import DoubleArray
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from core.registry import PAGES
from core.reports.positions import LIVE
from scripts.harness import Server, trigger


def stream(server: Server) -> connect:
    return connect(server.url.replace("http", "ws") + "_stcore/stream", max_size=None, proxy=None, ping_interval=None)


@dataclass
class Reply:
    """The text that a rerun sent, and its number of errors."""

    texts: list[str] = field(default_factory=list)
    errors: int = 0


@dataclass
class Session:
    """`widgets` has the id and the fragment of each widget seen so far, by key."""

    socket: ClientConnection
    page: str
    query: str
    widgets: dict[str, tuple[str, str]] = field(default_factory=dict)
    page_hash: str = ""
    has_positions: bool = False
    has_verdict: bool = False
    #: The least seconds between polls that the server has asked of each component.
    pauses: dict[str, float] = field(default_factory=dict)
    #: The server runs a visitor's fragments one after another too.
    _turn: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def move(self, key: str, value: Any) -> Reply:
        """Release a setting's slider at `value`."""
        live = LIVE.get(self.page) == key
        widget, fragment = self.widgets[f"live.{self.page}" if live else f"{self.page}.{key}"]
        if live:
            return await self.run(trigger(widget, "moved", {"value": value, "serial": 1}), fragment)
        return await self.run(WidgetState(id=widget, double_array_value=DoubleArray(data=[value])), fragment)

    async def press(self, key: str) -> Reply:
        widget, fragment = self.widgets[key]
        return await self.run(WidgetState(id=widget, trigger_value=True), fragment)

    async def poll(self, key: str, event: str) -> Reply:
        """Ask a component's fragment whether its background work is done."""
        widget, fragment = self.widgets[key]
        return await self.run(trigger(widget, event, True), fragment)

    async def run(self, change: WidgetState | None = None, fragment: str = "") -> Reply:
        """Rerun the page, or a fragment of it, and wait until the script ends."""
        request, reply = BackMsg(), Reply()
        rerun = request.rerun_script
        rerun.page_name, rerun.query_string, rerun.fragment_id = PAGES[self.page].path, self.query, fragment
        rerun.page_script_hash = self.page_hash
        rerun.widget_states.widgets.extend([change] if change else [])
        async with self._turn:
            await self.socket.send(request.SerializeToString())
            while True:
                message = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(decode=False), 120))
                if message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                    return reply
                self._read(message, reply)

    def _read(self, message: ForwardMsg, reply: Reply) -> None:
        if message.HasField("page_info_changed"):
            self.query = message.page_info_changed.query_string
        if message.HasField("navigation"):
            self.page_hash = message.navigation.page_script_hash
        element = message.delta.new_element
        if (kind := element.WhichOneof("type")) in ("slider", "button", "bidi_component"):
            identifier = getattr(element, kind).id
            self.widgets[key := identifier.split("-", 2)[2]] = (identifier, message.delta.fragment_id)
            if key in ("live-feed", "verdict-poll"):
                data = json.loads(element.bidi_component.json)
                self.has_positions |= bool(data.get("positions"))
                self.pauses[key] = data["pause"] / 1000
        if kind in ("markdown", "html"):
            reply.texts.append(text := getattr(element, kind).body)
            self.has_verdict |= text.startswith("**Verdict:")
        reply.errors += kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR)
