"""Printing the scorecard."""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from ..export.values import jsonable
from ..replication import scorecard
from ..replication.rows import Row
from ..replication.vintages import Vintages, stored_vintages


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print every row as JSON")
    parser.add_argument("--paper", choices=scorecard.PAPERS, help="one paper only")
    parser.add_argument("--all", action="store_true", help="also list each cell of the simulated tables")
    parser.add_argument("--latest", action="store_true", help="also check each finding up to the snapshot's end")
    parser.add_argument(
        "--vintages",
        type=Path,
        metavar="FOLDER",
        help="recompute the vintage values from the old data in this folder, in place of the stored ones",
    )


def run(options: argparse.Namespace) -> int:
    vintages = _recomputed(options.vintages) if options.vintages else None
    papers = {paper: scorecard.rows(paper, vintages) for paper in scorecard.PAPERS if options.paper in (None, paper)}
    rows = [row for listed in papers.values() for row in listed]
    if options.json:
        print(json.dumps(jsonable(scorecard.records(rows)), indent=1, ensure_ascii=False))
        return 0
    later = scorecard.Samples(latest=True)
    for paper, listed in papers.items():
        print(f"\n{scorecard.PAPERS[paper].PAPER}")
        _print_rows(row for row in listed if options.all or not row.simulated)
        print("Errata:", *(f"  - {erratum}" for erratum in scorecard.errata(paper)), sep="\n")
        if options.latest:
            print("With the latest data:")
            for claim, verdict in scorecard.findings_table(paper, later).iloc[:, -1].items():
                print(f"  - {claim} {verdict}")
    for warning in later.warnings():
        print(f"Warning: {warning}")
    for title, simulated in (("Empirical sections", False), ("Simulated tables, from stored runs", True)):
        if chosen := [row for row in rows if row.simulated == simulated]:
            print(f"\n{title}\n{scorecard.tally(chosen).rename_axis(None).to_string()}")
    print("", scorecard.RULE, scorecard.INFERRED, "", *scorecard.headline(rows), sep="\n")
    return 0


def _recomputed(folder: Path) -> Vintages:
    from ..replication import old_data

    vintages = old_data.recompute(folder)
    print(*old_data.remarks(vintages, stored_vintages()), sep="\n", file=sys.stderr)
    return vintages


def _print_rows(rows: Iterable[Row]) -> None:
    """Each inferred recipe is a numbered note under the rows."""
    notes: dict[str, int] = {}
    print(f"{'Published':>11} {'Ours':>12} {'Vintage':>12}  {'Status':<17}  Item")
    for row in rows:
        ours = "undefined" if row.computed is None else f"{row.computed:.6g}"
        vintage = "" if row.vintage is None else f"{row.vintage:.6g}"
        status = row.status + (f" [{notes.setdefault(row.recipe, len(notes) + 1)}]" if row.inferred else "")
        print(f"{row.printed:>11} {ours:>12} {vintage:>12}  {status:<17}  {row.item}. {row.reason}")
    for recipe, number in notes.items():
        print(f"[{number}] Inferred recipe: {recipe}.")
