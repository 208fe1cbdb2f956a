"""The two ways in which a request fails: FRED says no, or FRED cannot be used just now."""

from ...errors import DataError

LATE = "FRED did not answer in time"


class FredError(DataError):
    """FRED cannot supply what was asked for. The message never holds the key."""


class Unavailable(Exception):
    """FRED gave no usable answer, so an older copy may stand in. The message is a clause: "FRED answered ...".

    `remedy` is an instruction without a full stop, for a failure that waiting will not cure.
    """

    def __init__(self, reason: str, remedy: str = "") -> None:
        super().__init__(reason)
        self.remedy = remedy


class Throttled(Unavailable):
    """FRED turns away all of this caller's requests, and asks for a pause of `seconds`."""

    def __init__(self, reason: str, seconds: float) -> None:
        super().__init__(reason)
        self.seconds = seconds


class Queued(Unavailable):
    """The request was not sent because too many others wait before it. That says nothing about FRED."""

    def __init__(self) -> None:
        super().__init__("Too many requests are waiting for FRED")


class Unreadable(Unavailable):
    """The reply is not the data asked for: a gateway's page, say, or half a file."""

    def __init__(self) -> None:
        super().__init__("FRED's reply could not be read as data")
