import contextlib
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import core

FIT = """
import json, sys, numpy as np
x, u = np.random.default_rng(0).normal(size=(2, 60)).cumsum(axis=1)
def fits(additive):
    options = [{}, {"window": 5, "monotone": True}]
    return [f(x + u, x.round(), **o).resid.tolist() for f in (additive.ace, additive.avas) for o in options]
"""
COLD = """
import time
from core import additive
additive.warm_up()
early = fits(additive)
assert not additive.is_ready() and "numba" not in sys.modules
while not additive.is_ready():
    time.sleep(0.05)
assert not additive.kernels.compiler.kernels().alternate.stats.cache_misses
print(json.dumps([early, fits(additive)]))
"""
BOTH_NAMES = """
from longrunlab.core import additive as installed
first = fits(installed)
assert "core" not in sys.modules
sys.path.insert(0, "longrunlab")
from core import additive
assert additive is not installed and fits(additive) == first
assert not any(a.kernels.compiler.kernels().alternate.stats.cache_misses for a in (additive, installed))
print(json.dumps(first))
"""


def test_the_compiler_ends_with_a_parent_that_is_killed(tmp_path):
    source = Path(core.__file__).parent / "additive" / "kernels"
    shutil.copytree(source, tmp_path / "kernels", ignore=shutil.ignore_patterns("__pycache__"))
    program = "from kernels import compiler; compiler.warm_up(); input()"
    with psutil.Popen([sys.executable, "-c", program], cwd=tmp_path, stdin=subprocess.PIPE) as parent:
        while not (children := parent.children()):
            assert parent.poll() is None
            time.sleep(0.01)
        parent.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        while children[0].status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.01)
    assert not list(tmp_path.rglob("*.alternate_*.nbi"))


@pytest.mark.exhaustive
def test_a_read_only_install_compiles_once_in_the_background_for_both_names(tmp_path):
    package = tmp_path / "longrunlab"
    shutil.copytree(Path(core.__file__).parent, package / "core", ignore=shutil.ignore_patterns("__pycache__"))
    # A file in the cache folder's place blocks writing even for root.
    (package / "core" / "additive" / "kernels" / "__pycache__").touch()
    env = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "NUMBA_CACHE_DIR")}
    env |= {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}

    def run(program, folder):
        command = [sys.executable, "-W", "error", "-c", FIT + program]
        done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=300)
        assert (done.returncode, done.stderr) == (0, "")
        return json.loads(done.stdout)

    interpreted, compiled = run(COLD, package)
    np.testing.assert_allclose(interpreted, compiled, rtol=0, atol=1e-12)
    assert run(BOTH_NAMES, tmp_path) == compiled
