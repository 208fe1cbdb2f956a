"""Without a key: the CSV file behind the download button of FRED's charts."""

import csv
import time

from .. import snapshot
from .call import Call
from .errors import FredError, Unreadable
from .record import Record, dated


def download(call: Call, series_id: str) -> Record:
    """One series. The file has no title or units; the snapshot lends a title, but its units may be out of date."""
    reply = call.get(f"?id={series_id}")
    if reply.status != 200:
        raise FredError(f"FRED has no series {series_id}. Check the id at fred.stlouisfed.org.")
    try:
        header, *rows = filter(None, csv.reader(reply.body.decode("utf-8-sig").splitlines()))
        first, second = (cell.strip().upper() for cell in header)
        dates = [date.strip() for date, _ in rows]
        values = [float("nan" if value.strip() in ("", ".") else value) for _, value in rows]
    except (ValueError, csv.Error):
        raise Unreadable from None
    if first not in ("OBSERVATION_DATE", "DATE") or second not in (series_id, "VALUE"):
        raise Unreadable
    title = snapshot.manifest(snapshot.LATEST).get(series_id, {}).get("title", series_id)
    return Record(dated(series_id, dates, values), title, "", time.time())
