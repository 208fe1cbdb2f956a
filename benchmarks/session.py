"""A visitor that speaks Streamlit's own protocol, as a browser does, and draws nothing."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import DoubleArray
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from core.registry import PAGES
from scripts.harness import Server, trigger


@dataclass
class Reply:
    """The text that a rerun sent, and its number of errors."""

    texts: list[str] = field(default_factory=list)
    errors: int = 0


@dataclass
class Session:
    """By key, `widgets` has the id and the fragment of each widget seen so far, and `data` each component's data."""

    server: Server
    socket: ClientConnection
    page: str
    query: str
    widgets: dict[str, tuple[str, str]] = field(default_factory=dict)
    data: dict[str, Any] = field(default_factory=dict)
    page_hash: str = ""
    #: The server runs a visitor's fragments one after another too.
    _turn: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def move(self, key: str, value: Any) -> Reply:
        """Release a setting's slider at `value`."""
        if f"live.{self.page}" in self.widgets:
            return await self.tell(f"live.{self.page}", "moved", {"value": value, "serial": 1})
        widget, fragment = self.widgets[f"{self.page}.{key}"]
        return await self.run(WidgetState(id=widget, double_array_value=DoubleArray(data=[value])), fragment)

    async def press(self, key: str) -> Reply:
        widget, fragment = self.widgets[key]
        return await self.run(WidgetState(id=widget, trigger_value=True), fragment)

    async def tell(self, key: str, event: str, value: object = True) -> Reply:
        """Report a component's event."""
        widget, fragment = self.widgets[key]
        return await self.run(trigger(widget, event, value), fragment)

    async def events(self, key: str) -> AsyncIterator[bytes]:
        """The lines that are sent about a component's job. Closing the iterator hangs up."""
        url = urlsplit(self.server.url + self.data[key]["url"])
        reader, writer = await asyncio.open_connection(url.hostname, url.port, limit=2**26)
        with closing(writer):
            writer.write(f"GET {url.path} HTTP/1.0\r\n\r\n".encode())
            async for line in reader:
                yield line

    async def job_done(self, key: str) -> bool:
        return b"event: done\n" in [line async for line in self.events(key)]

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
                message = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(decode=False), 300))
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
            if key.startswith(("job.", "live", "verdict-poll")):
                self.data[key] = json.loads(element.bidi_component.json)
        if kind in ("markdown", "html"):
            reply.texts.append(getattr(element, kind).body)
        reply.errors += kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR)


@asynccontextmanager
async def visit(server: Server, page: str, query: str = "") -> AsyncIterator[Session]:
    url = server.url.replace("http", "ws") + "_stcore/stream"
    async with connect(url, max_size=None, proxy=None, ping_interval=None, open_timeout=120) as socket:
        yield Session(server, socket, page, query)
