"""Write the requirements files, or check that each pin has a wheel on each platform: python -m scripts.pins write|check

`write` resolves pyproject.toml afresh. An exact version that it gives for Intel Macs gets a line of its own.
"""

import argparse
import subprocess
import sys
import tempfile
import tomllib
import venv
from collections.abc import Iterable
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
FILES = (ROOT / "requirements.txt", ROOT / "requirements-dev.txt")
INTEL_MAC = 'sys_platform == "darwin" and platform_machine == "x86_64"'
ELSEWHERE = 'sys_platform != "darwin" or platform_machine != "x86_64"'
#: (sys_platform, platform_machine): the wheel tags to accept. pip adds older macOS versions, but not older glibc ones.
PLATFORMS = {
    ("darwin", "x86_64"): ["macosx_13_0_x86_64"],
    ("darwin", "arm64"): ["macosx_14_0_arm64"],
    ("win32", "AMD64"): ["win_amd64"],
    ("linux", "aarch64"): ["manylinux_2_28_aarch64", "manylinux_2_26_aarch64", "manylinux2014_aarch64"],
}


def declared() -> list[Requirement]:
    """The dependencies in pyproject.toml."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [Requirement(line) for line in project["dependencies"]]


def with_markers(frozen: Iterable[str]) -> list[str]:
    """The lines of `pip freeze`, with two for each package that Intel Macs hold back."""
    held = {each.name: f"{each.name}{each.specifier}" for each in declared() if str(each.marker) == INTEL_MAC}
    lines = []
    for line in frozen:
        old = held.get(Requirement(line).name)
        lines += [f"{line}; {ELSEWHERE}", f"{old}; {INTEL_MAC}"] if old else [line]
    return lines


def applicable(pins: Iterable[Requirement], system: str, machine: str) -> list[Requirement]:
    """What applies on another platform, without markers: `pip download --platform` would judge them for this one."""
    there = {"sys_platform": system, "platform_machine": machine}
    return [Requirement(f"{pin.name}{pin.specifier}") for pin in pins if not pin.marker or pin.marker.evaluate(there)]


def pinned() -> list[Requirement]:
    return [Requirement(line) for path in FILES for line in path.read_text().splitlines()]


def write() -> None:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)

        def frozen(*wanted: str | Path) -> list[str]:
            pip = Path(folder, "bin", "pip")
            subprocess.run([pip, "install", "-q", "--no-compile", *wanted], cwd=ROOT, check=True)
            return subprocess.check_output([pip, "freeze", "--exclude", "longrunlab"], text=True).splitlines()

        runtime = frozen(".")
        FILES[0].write_text("\n".join(with_markers(runtime)) + "\n")
        tools = [line for line in frozen("-c", FILES[0], ".[dev,dask]") if line not in runtime]
        FILES[1].write_text("\n".join(tools) + "\n")


def check(python: str) -> None:
    failed = False
    for (system, machine), tags in PLATFORMS.items():
        options = ["--only-binary=:all:", f"--python-version={python}", *(f"--platform={tag}" for tag in tags)]
        pins = map(str, applicable(pinned(), system, machine))
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run([sys.executable, "-m", "pip", "download", "-q", "-d", folder, *options, *pins])
        print(f"{system} {machine}, Python {python}: {'FAILED' if done.returncode else 'every pin has a wheel'}")
        failed |= bool(done.returncode)
    sys.exit(failed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=("write", "check"))
    parser.add_argument("--python", default="3.11", help="the version of Python to check for (default: 3.11)")
    options = parser.parse_args()
    if options.action == "write":
        write()
    else:
        check(options.python)


if __name__ == "__main__":
    main()
