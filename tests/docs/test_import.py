"""`from longrunlab import core` works in the environment that `make setup` builds."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def python(folder, *words):
    """-E ignores PYTHONPATH, so that only the install can find the package."""
    done = subprocess.run([sys.executable, "-E", *words], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("beside", ["notes.py", "core.py"])
def test_the_import_works_from_any_folder(beside, tmp_path):
    (tmp_path / beside).write_text("raise SystemExit('the wrong module')")
    found = python(tmp_path, "-c", "from longrunlab import core; core.DataError; print(core.__file__)")
    assert Path(found).resolve() == ROOT / "core" / "__init__.py"


def test_the_package_runs_as_a_program():
    assert python(ROOT, "-m", "longrunlab.core", "--version").startswith("longrunlab ")


def test_both_names_give_the_same_modules():
    import longrunlab.core.data.fred.errors

    import core.data.fred.errors

    assert longrunlab.core is core
    assert sys.modules["longrunlab.core.data.fred.errors"] is core.data.fred.errors
    assert core.__spec__.name == "core"
    with pytest.raises(ModuleNotFoundError):
        import longrunlab.core.absent
