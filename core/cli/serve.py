"""Starting the dashboard."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

APP = Path(__file__).resolve().parents[2] / "app.py"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="address to listen on (default: 127.0.0.1, this machine only)")
    parser.add_argument("--port", type=int, help="port to listen on (default: 8501, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(options: argparse.Namespace) -> int:
    flags = {"address": options.host, "port": options.port, "headless": "true" if options.no_browser else None}
    words = [f"--server.{name}={value}" for name, value in flags.items() if value is not None]
    # Streamlit reads .streamlit/config.toml beside the script, whatever the working folder.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(APP), *words]
    if os.name == "posix":
        # Becoming the server lets a signal to this process stop it. Windows has no such call.
        os.execv(sys.executable, command)
    return subprocess.call(command)
