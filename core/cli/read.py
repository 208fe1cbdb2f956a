"""Printing a file as tidy CSV, with what was assumed on standard error."""

import argparse
import sys

from ..data import reader
from ..export.tables import tidy_csv


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a CSV, TSV, text, Excel, Stata, Parquet or gretl file; - for standard input"
    )
    add_reader_options(parser)


def run(options: argparse.Namespace) -> int:
    sys.stdout.write(tidy_csv(read_file(options.file, options).data))
    return 0


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading files (detected unless given)")
    for option, (label, choices) in reader.OPTIONS.items():
        values = f": {', '.join(choices)}" if choices else ""
        group.add_argument(f"--{option.replace('_', '-')}", help=f"{label}{values}".replace("%", "%%"))


def read_file(path: str, options: argparse.Namespace) -> reader.Table:
    chosen = {option: getattr(options, option) for option in reader.OPTIONS}
    table = reader.read_table(sys.stdin.buffer if path == "-" else path, **chosen)
    for note in table.notes:
        print(f"note: {note}", file=sys.stderr)
    return table
