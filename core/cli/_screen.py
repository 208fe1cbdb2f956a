"""The `screen` command: one series against the rest of its file, the bundled series, or those named."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path

from .. import text
from ..data import calendar, snapshot
from ..data.catalog import Catalog, file_of
from ..data.selection import FREQUENCIES, GAP_RULES, Pick, Selection
from ..data.spelling import read_picks
from ..errors import DataError
from ..export import document, tables
from ..export.values import jsonable
from ..reports._screen import FDR, FIRST_TARGET, ScreenReport
from ..reports.blocks import Table
from ..screening._candidates import from_catalog, pool, unknown
from ..screening._estimate import checked_fdr
from .analyse import mention_newer
from .read import add_reader_options, read_file


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "series",
        nargs="*",
        metavar="SERIES",
        help="spelt as for the other commands. The first is the target. If it stands alone, it is tried against the "
        f"rest of its file, as in prices.csv#oil, or else against the bundled series. Default: {FIRST_TARGET}.",
    )
    parser.add_argument("--target", metavar="NAME", help="the target among the series, such as a column of a FILE")
    parser.add_argument(
        "--fdr", type=float, default=FDR.default, help=f"{FDR.label} (default: {FDR.default}). {FDR.help}"
    )
    parser.add_argument("--verdicts", action="store_true", help="also ask whether the gap of each pair found closes")
    parser.add_argument(
        "--snapshot",
        choices=(*snapshot.SNAPSHOTS, "latest"),
        help=f"the snapshot that bundled series come from (default: {snapshot.FIRST})",
    )
    parser.add_argument("--start", default="", help="first date of the sample, such as 1960 or 1960Q1")
    parser.add_argument("--end", default="", help="last date of the sample")
    parser.add_argument("--to-frequency", choices=FREQUENCIES, default="", help="lower every series to this frequency")
    parser.add_argument("--aggregate", choices=calendar.AGGREGATES, default="mean", help="how to lower a frequency")
    parser.add_argument(
        "--gaps", choices=GAP_RULES[1:], help="what to do at a gap (default: use the longest unbroken stretch)"
    )
    parser.add_argument("--jobs", type=int, default=1, help="the number of processes; -1 for every core")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also write the table, at full precision")
    parser.add_argument("--report", type=Path, metavar="FILE", help="also write a self-contained HTML report")
    add_reader_options(parser)


def run(options: argparse.Namespace) -> int:
    fdr, catalog = checked_fdr(options.fdr), Catalog(snapshot=snapshot.date_of(options.snapshot))
    spellings = options.series or [options.target or str(FIRST_TARGET)]
    picks = list(read_picks(spellings, catalog, lambda path: read_file(path, options)))
    target = _target(picks, options.target) if options.target and options.series else picks[0]
    others = picks if len(picks) > 1 else pool(catalog, file_of(target.refs[0]), catalog.snapshot)
    selection = Selection(
        (target,),
        options.start,
        options.end,
        options.aggregate,
        options.gaps or "refuse",
        options.to_frequency,
        snapshot=catalog.snapshot,
    )
    report = ScreenReport(from_catalog(catalog, selection, others), {"fdr": fdr}, jobs=options.jobs)
    if sys.stderr.isatty():
        report.progress = _show_progress
    with_gaps = options.verdicts and bool(report.result.found)
    if with_gaps:
        report.gaps()
    if options.json:
        answer = {"method": "screen", "finding": report.finding(), **report.results(), "settings": report.values}
        answer |= {"source": f"{report.data.credit()} {report.credit()}", "warnings": report.data.warnings}
        answer["cautions"] = report.result.remarks()
        print(json.dumps(jsonable(answer), indent=1, ensure_ascii=False))
    else:
        print(_as_text(report, with_gaps))
    if not options.snapshot:
        mention_newer(report.data)
    _write(options.csv, lambda: tables.to_csv(report.result.table))
    _write(options.report, lambda: document.to_html(report))
    return 0


def _target(picks: list[Pick], spelling: str) -> Pick:
    """The series with this column name or id. A transform may come first, as in ``yoy:CPIAUCSL``."""
    by_name = {pick.ref.partition("#")[2] or pick.ref.removeprefix("fred:"): pick for pick in reversed(picks)}
    if spelling in by_name:
        return by_name[spelling]
    wanted = Pick.parse(spelling)
    if wanted.ref not in by_name:
        raise DataError(unknown(spelling, reversed(by_name)))
    return Pick(by_name[wanted.ref].ref, wanted.transform)


def _as_text(report: ScreenReport, with_gaps: bool) -> str:
    """The leading rows only: a terminal is no place for thousands."""
    result = report.result
    paragraphs = [result.summary().replace("table['note']", "--csv").replace("table['reason']", "--csv")]
    paragraphs += [f"Warning: {each}" for each in report.data.warnings]
    for block in report.gap_blocks() if with_gaps else ():
        if isinstance(block, Table):
            paragraphs.append(f"{block.frame.to_string(float_format=text.pvalue, na_rep='')}\n{block.note}")
        else:
            paragraphs.append(str(block))
    if len(result.leading) < result.tried:
        paragraphs.append(f"--csv or --json gives all {len(result.table):,} rows.")
    return "\n\n".join([*paragraphs, f"{document.source_line(report)} {report.credit()}"])


def _show_progress(finished: int, total: int) -> None:
    line = f"{finished:,} of {total:,}"
    print(line if finished < total else " " * len(line), end="\r", file=sys.stderr, flush=True)


def _write(path: Path | None, content: Callable[[], str]) -> None:
    if path:
        try:
            path.write_text(content(), encoding="utf-8")
        except OSError as error:
            raise DataError(f"{path} cannot be written: {error.strerror}.") from None
