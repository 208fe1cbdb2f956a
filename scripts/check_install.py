"""Check that the package works once installed: python -m scripts.check_install

It is installed from a wheel and from a local git URL (the last commit) into a new environment outside the checkout,
which is then made read-only. With --dockerfile it is installed by the Dockerfile's own commands instead, and
run under another user id than the image's.

The new environment borrows the declared dependencies, and nothing else, from this one.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from core.registry import PAGES

from .harness import ROOT, choose_in_menu, chromium, serve, settle
from .pins import declared

#: Root may write anywhere, so as root the installed program is run as this unprivileged user.
NOBODY = 65534 if hasattr(os, "geteuid") and os.geteuid() == 0 else None


def run(*command: object, **options: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)  # type: ignore[call-overload]
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stdout[-2000:]}{done.stderr[-4000:]}")
    return done.stdout


def new_home(path: Path, mode: int = 0o777) -> Path:
    path.mkdir()
    path.chmod(mode)
    return path


def check(environment: Path, home: Path, label: str) -> None:
    """Run the scorecard and open every page, from another folder, with the installed package read-only."""
    (package,) = environment.glob("lib/*/site-packages/longrunlab")
    if stray := [name for name in ("core", "ui", "pages", "app.py") if (package.parent / name).exists()]:
        raise SystemExit(f"{label}: {stray} landed at the top of site-packages.")
    command = environment / "bin" / "longrunlab"
    env = {"HOME": str(home), "XDG_CACHE_HOME": str(home / ".cache"), "PYTHONPATH": "", "LONGRUNLAB_OFFLINE": "1"}
    # The environment has no bytecode and cannot be written, so every process would compile pandas afresh.
    env |= {"PYTHONPYCACHEPREFIX": str(home / "bytecode"), "PYTHONDONTWRITEBYTECODE": "", "LONGRUNLAB_WARM_UP": "0"}
    user = NOBODY if _usable_by_nobody(environment) else None
    run("chmod", "-R", "a+rX,a-w", package)
    before = set(package.rglob("*"))
    try:
        with (
            serve([str(command), "--no-browser", "--port"], cwd=home, env=env, user=user) as server,
            chromium() as browser,
        ):
            page = browser.new_page()
            page.goto(server.url + PAGES["data"].path)
            settle(page)
            for key, entry in PAGES.items():
                choose_in_menu(page, key)
                page.locator("h1").get_by_text(entry.title, exact=True).wait_for(timeout=90_000)
                settle(page)
                if page.locator('[data-testid="stAlertContentError"]').count():
                    raise SystemExit(f"{label}: the page {entry.title} fails.\n{server.log.read_text()}")
        rows = json.loads(run(command, "replicate", "--json", cwd=home, env=os.environ | env, user=user))
    finally:
        run("chmod", "-R", "u+w", package)
    enforced = set(package.rglob("*")) == before
    print(
        f"{label}: {len(PAGES)} pages served, {len(rows)} scorecard rows, read-only "
        f"{'' if enforced else 'NOT '}enforced"
    )


def _usable_by_nobody(environment: Path) -> bool:
    """An interpreter under root's home folder cannot be started by anyone else."""
    try:
        return subprocess.run([environment / "bin" / "python", "-c", "import ssl"], user=NOBODY).returncode == 0
    except PermissionError:
        return False


def borrow_dependencies(site: Path) -> None:
    """Link or copy what pyproject.toml requires, directly or not. An import of anything else then fails the check."""
    wanted, done = [(each, "") for each in declared()], set()
    while wanted:
        requirement, extra = wanted.pop()
        if str(requirement) in done or (requirement.marker and not requirement.marker.evaluate({"extra": extra})):
            continue
        done.add(str(requirement))
        package = metadata.distribution(requirement.name)
        wanted += [(Requirement(line), each) for line in package.requires or () for each in ("", *requirement.extras)]
        for file in package.files or ():
            if file.parts[0] != ".." and file.suffix != ".pyc" and not (site / file).exists():
                (site / file).parent.mkdir(parents=True, exist_ok=True)
                try:
                    os.link(file.locate(), site / file)
                except OSError:  # Another file system.
                    shutil.copy2(file.locate(), site / file)


def installed(site: Path) -> set[str]:
    """The name and checksum of each file that pip installed, apart from its notes on where it came from."""
    (record,) = site.glob("longrunlab-*.dist-info/RECORD")
    return {line for line in record.read_text().splitlines() if "direct_url.json" not in line}


def from_wheel_and_git(folder: Path, environment: Path) -> None:
    (site,) = environment.glob("lib/*/site-packages")
    borrow_dependencies(site)
    pip = [environment / "bin" / "pip", "install", "-q", "--no-compile", "-c", ROOT / "requirements.txt"]
    run(sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT)
    run(*pip, *(folder / "dist").glob("*.whl"))
    from_wheel = installed(site)
    check(environment, new_home(folder / "wheel"), "wheel")
    run(environment / "bin" / "pip", "uninstall", "-q", "-y", "longrunlab")
    run(*pip, f"git+{ROOT.as_uri()}")
    if installed(site) == from_wheel:
        print(f"git URL: the same {len(from_wheel)} files as the wheel, byte for byte")
    else:
        check(environment, new_home(folder / "git"), "git URL")


def from_dockerfile(folder: Path, environment: Path) -> None:
    """The image's commands, in a clean copy of the tracked files. One user runs them, and another the result."""
    if NOBODY is None or not _usable_by_nobody(environment):
        raise SystemExit("This check changes its user, so it needs root, and a Python that every user may run.")
    for name in run("git", "ls-files", cwd=ROOT).splitlines():
        (folder / "src" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / "src" / name)
    dockerfile, path = (ROOT / "Dockerfile").read_text(), f"{environment / 'bin'}{os.pathsep}{os.environ['PATH']}"
    for line in re.findall(r"^RUN (pip .*)", dockerfile, re.MULTILINE):
        run(*line.split(), cwd=folder / "src", env=os.environ | {"PATH": path, "PYTHONPATH": ""})
    (builder,) = map(int, re.findall(r"^USER (.*)", dockerfile, re.MULTILINE))
    home = new_home(folder / "docker", 0o700)  # As useradd leaves it.
    os.chown(home, builder, builder)
    for line in re.findall(r"^RUN (longrunlab .*)", dockerfile, re.MULTILINE):
        run("sh", "-c", line, cwd=home, env={"PATH": path, "HOME": str(home)}, user=builder)
    compiled = {file: file.stat().st_mtime for file in home.rglob("*.nb[ic]")}
    check(environment, home, "Dockerfile's commands, under another user id")
    if not compiled or compiled != {file: file.stat().st_mtime for file in home.rglob("*.nb[ic]")}:
        raise SystemExit("The image's compiled smoothers were not used.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dockerfile", action="store_true")
    install = from_dockerfile if parser.parse_args().dockerfile else from_wheel_and_git
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        venv.create(folder / "env", with_pip=True)
        install(folder, folder / "env")


if __name__ == "__main__":
    main()
