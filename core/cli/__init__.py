"""The `longrunlab` command. With no subcommand it starts the dashboard."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from ..errors import DataError, InfeasibleError
from ..registry import COMMAND_REPORTS, METHODS

#: Subcommand: (its module, its help). A module is imported only when its subcommand is used.
COMMANDS = {
    "serve": ("serve", "start the dashboard (the default)"),
    **{key: ("analyse", summary) for key, (_, summary) in COMMAND_REPORTS.items()},
    **{key: ("analyse", page.command) for key, page in METHODS.items()},
    "screen": ("_screen", "which of many series move with this one, allowing for their number"),
    "read": ("read", "print a data file as tidy CSV"),
    "replicate": ("replicate", "list the papers' published numbers beside ours"),
    "simulate": ("simulate", "recompute Müller and Watson's power and size bounds"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. Bad input gives a message on standard error and exit status 2."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    # The matrices are small, so threads inside BLAS only compete with visitors and workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows would otherwise use a code page that has no Greek letters.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8")
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    parser = argparse.ArgumentParser(prog="longrunlab", description="Do these series move together in the long run?")
    parser.add_argument("--version", action="version", version=f"longrunlab {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        if name == words[0]:
            module = import_module(f".{module_name}", __name__)
            command.set_defaults(command=name)
            module.configure(command)
    options = parser.parse_args(words)
    try:
        return int(module.run(options))
    except (DataError, InfeasibleError) as error:
        flag = getattr(error, "option", "").replace("_", "-")
        hint = f" Use --{flag} with one of: {', '.join(getattr(error, 'choices', ()))}." if flag else ""
        print(f"longrunlab: {error}{hint}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Keep Python's final flush quiet.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
