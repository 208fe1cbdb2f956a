"""Printing the scorecard."""

import argparse
import json

from ..export.values import jsonable
from ..replication import scorecard


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print every row as JSON")
    parser.add_argument("--paper", choices=scorecard.PAPERS, help="one paper only")
    parser.add_argument("--all", action="store_true", help="also list each cell of the simulated tables")
    parser.add_argument("--latest", action="store_true", help="also check each finding up to the snapshot's end")


def run(options: argparse.Namespace) -> int:
    papers = [options.paper] if options.paper else list(scorecard.PAPERS)
    rows = [row for paper in papers for row in scorecard.rows(paper)]
    if options.json:
        print(json.dumps(jsonable(scorecard.records(rows)), indent=1, ensure_ascii=False))
        return 0
    later = scorecard.Samples(latest=True)
    for paper in papers:
        print(f"\n{scorecard.PAPERS[paper].PAPER}\n{'Published':>11} {'Ours':>11}  {'Status':<12}  Item")
        for row in scorecard.rows(paper):
            if options.all or not row.simulated:
                ours = "undefined" if row.computed is None else f"{row.computed:.6g}"
                print(f"{row.published:>11.6g} {ours:>11}  {row.status:<12}  {row.item}. {row.reason}")
        print("Slips in the paper:", *(f"  - {slip}" for slip in scorecard.slips(paper)), sep="\n")
        if options.latest:
            print("With the latest data:")
            for claim, verdict in scorecard.findings_table(paper, later).iloc[:, -1].items():
                print(f"  - {claim} {verdict}")
    for warning in later.warnings():
        print(f"Warning: {warning}")
    for title, simulated in (("Empirical sections", False), ("Simulated tables, from stored runs", True)):
        if chosen := [row for row in rows if row.simulated == simulated]:
            print(f"\n{title}\n{scorecard.tally(chosen).rename_axis(None).to_string()}")
    return 0
