"""The method subcommands: series from files, the snapshot or FRED in; text, JSON or an HTML report out."""

import argparse
import json
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from .._inputs import periods
from ..data import calendar, snapshot
from ..data.advice import Advice
from ..data.align import Dataset, assemble
from ..data.catalog import Catalog
from ..data.selection import FREQUENCIES, GAP_RULES, SEASON_RULES, Selection
from ..data.spelling import read_picks
from ..data.transforms import LABELS
from ..errors import DataError
from ..examples import EXAMPLES
from ..export import document
from ..export.values import jsonable
from ..reports import report_for
from .read import add_reader_options, read_file


def _remedy(advice: Advice) -> str:
    """The words of a command line that follow the advice."""
    words = [f"--missing={entry}" for entry in advice.fields.get("missing", ())]
    if "seasons" in advice.fields:
        words.append(f"--seasons={advice.fields['seasons']}")
    picks = [shlex.quote(str(pick)) if pick.parts else str(pick) for pick in advice.picks]
    return " ".join(map(shlex.quote, words) if words else picks).replace("file:", "")


def _missing_entry(entry: str, selection: Selection) -> str:
    date, _, name = entry.partition("|")
    for pick in selection.picks:
        if name in (pick.ref.replace("file:", ""), pick.ref.partition("#")[2] or pick.ref):
            return f"{date}|{pick.ref}"
    raise DataError(f"--missing '{entry}' names none of the series. Write it like '1990-01|GS10'.")


def mention_newer(data: Dataset) -> None:
    """Say that newer data exist, apart from the result, so that a program which reads it sees no change.

    Parameters
    ----------
    data : Dataset

    Examples
    --------
    >>> from longrunlab.core.data.selection import Pick
    >>> mention_newer(assemble(Selection((Pick("GDP"),), snapshot="latest")))
    """
    if any(part.snapshot == snapshot.FIRST for source in data.sources for part in source.parts or [source]):
        newer = f"Newer ones, of {snapshot.LATEST}, are bundled: add --snapshot latest."
        print(f"These data are as of {snapshot.FIRST}. {newer}", file=sys.stderr)


def configure(parser: argparse.ArgumentParser) -> None:
    kind = report_for(parser.get_default("command"))
    parser.add_argument(
        "series",
        nargs="*",
        metavar="SERIES",
        help="a bundled id, fred:ID, fred:ID@VINTAGE, FILE or FILE#COLUMN, optionally after a transform, as in "
        f"log:GDP ({', '.join(LABELS)}). Two combine by -, +, / or *, as in 'GS10 - TB3MS'. "
        "The first is the left-hand series. Default: the paper's example.",
    )
    parser.add_argument("--example", choices=kind.examples(), help="a ready-made data set, with its settings")
    parser.add_argument(
        "--snapshot",
        choices=(*snapshot.SNAPSHOTS, "latest"),
        help=f"the snapshot that bundled series come from (default: {snapshot.FIRST})",
    )
    parser.add_argument("--start", help="first date of the sample, such as 1960 or 1960Q1")
    parser.add_argument("--end", help="last date of the sample")
    parser.add_argument("--to-frequency", choices=FREQUENCIES, help="lower every series to this frequency")
    parser.add_argument("--aggregate", choices=calendar.AGGREGATES, help="how to lower a frequency (default: mean)")
    parser.add_argument("--gaps", choices=GAP_RULES, help="what to do at a gap (default: refuse)")
    parser.add_argument("--missing", action="append", metavar="DATE|SERIES", help="treat one value as missing")
    parser.add_argument("--seasons", choices=SEASON_RULES, help="what to do with seasonal patterns (default: keep)")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--report", type=Path, metavar="FILE", help="also write a self-contained HTML report")
    group = parser.add_argument_group("settings")
    for spec in kind.settings:
        choices = f" One of: {', '.join(map(str, spec.choices))}." if spec.choices else ""
        text = f"{spec.label}. {spec.help}{choices}".replace("%", "%%")
        group.add_argument(f"--{spec.key.replace('_', '-')}", help=text)
    add_reader_options(parser)


def run(options: argparse.Namespace) -> int:
    kind, catalog = report_for(options.command), Catalog(snapshot=snapshot.date_of(options.snapshot))
    if options.series and options.example:
        raise DataError("Give either series or --example, not both.")
    example = "" if options.series else options.example or kind.examples()[0]
    picks = read_picks(options.series, catalog, lambda path: read_file(path, options))
    selection = EXAMPLES[example].selection if example else Selection(picks)
    given = {key: getattr(options, key) for key in ("start", "end", "aggregate", "gaps", "seasons", "snapshot")}
    given["missing"] = tuple(_missing_entry(entry, selection) for entry in options.missing or ())
    given["frequency"] = options.to_frequency
    selection = replace(selection, **{key: value for key, value in given.items() if value is not None})
    data = assemble(selection, catalog.resolve)
    values = {
        key: spec.default if getattr(options, key) is None else spec.parse(getattr(options, key), bounded=False)
        for key, spec in kind.fitted_settings(data.frame, example).items()
    }
    report = kind(data, values, example=example if example and selection == EXAMPLES[example].selection else "")
    if not example:
        report.advice = [f"{each.sentence} {each.action}: {_remedy(each)}" for each in kind.advise(selection, data)]
    results = report.results()
    if options.json:
        index = data.frame.index
        answer = {
            "method": options.command,
            "finding": report.finding(),
            **results,
            "sample": {"start": periods.label(index[0]), "end": periods.label(index[-1]), "observations": len(index)},
            "settings": values,
            "sources": data.source_table().reset_index().rename(columns=str.lower).to_dict("records"),
            "notes": data.notes,
            "warnings": data.warnings,
            "cautions": document.cautions(report),
        }
        print(json.dumps(jsonable(answer), indent=1, ensure_ascii=False))
    else:
        print(document.to_text(report))
    if options.series and not options.snapshot:
        mention_newer(data)
    if options.report:
        try:
            options.report.write_text(document.to_html(report), encoding="utf-8")
        except OSError as error:
            raise DataError(f"The report cannot be written to {options.report}: {error.strerror}.") from None
    return 0
