"""Record what R's acepack and supsmu return on seeded inputs, for the tests: ``python -m scripts.hallman_fixtures``.

Needs Rscript and the acepack package (Debian: r-base-core, r-cran-acepack).
"""

import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from core._inputs import Array

TARGET = Path(__file__).parents[1] / "tests" / "additive" / "fixtures" / "r_outputs.json"


def in_r(call: str, y: Array, x: Array) -> list[float]:
    """The numbers that an R expression in `y` and the matrix `x` evaluates to."""
    table = "\n".join(" ".join(map(repr, row)) for row in np.column_stack([y, x]).tolist())
    program = (
        'library(acepack); d <- as.matrix(read.table("stdin")); y <- d[, 1]; x <- d[, -1, drop = FALSE]; '
        f'cat(sprintf("%.10g", {{{call}}}))'
    )
    done = subprocess.run(["Rscript", "-e", program], input=table, capture_output=True, text=True, check=True)
    return [float(word) for word in done.stdout.split()]


def smoother_cases(rng: np.random.Generator) -> dict[str, Any]:
    inputs = {
        "uniform": rng.uniform(0, 6, 200),
        "short": rng.uniform(0, 6, 13),
        "skewed": rng.lognormal(0, 2, 150),
        "ties": rng.integers(0, 25, 160) / 4,
    }
    cases = {}
    for name, x in inputs.items():
        x, y = x.round(6), (np.sin(2 * x) + 0.3 * rng.normal(size=len(x))).round(6)
        # ave() gives tied observations their mean response, as our smoother does; "raw" leaves them as they are.
        calls = {"0": "ave(y, x[, 1]), bass = 0", "5": "ave(y, x[, 1]), bass = 5", "raw": "y"}
        fits = {key: in_r(f"s <- supsmu(x[, 1], {rest}); s$y[match(x, s$x)]", y, x) for key, rest in calls.items()}
        cases[name] = {"y": y.tolist(), "x": x.tolist(), **fits}
    return cases


def additive_cases(rng: np.random.Generator) -> dict[str, Any]:
    n = 200
    u, noise = rng.uniform(-1, 1, (n, 5)), rng.normal(size=n)
    walk = np.cumsum(0.02 + 0.02 * rng.normal(size=n))
    steps = np.round(10 * u[:, :1])
    five = np.sin(3 * u[:, 0]) + np.abs(u[:, 1]) + u[:, 2] ** 2 + u[:, 3] + np.exp(u[:, 4])
    problems = {
        "sine": (np.exp(np.sin(3 * u[:, 0]) + 0.2 * noise), u[:, :1], ["free"] * 2),
        "growth": (np.exp(walk + 0.03 * noise), np.exp(walk)[:, None], ["free"] * 2),
        "monotone": (np.exp(u[:, 0] ** 3 + u[:, 0] + 0.2 * noise), u[:, :1], ["monotone"] * 2),
        "falling": (np.exp(-2 * u[:, 0] + 0.2 * noise), u[:, :1], ["free", "monotone"]),
        "linear y": (u[:, 0] ** 2 + 0.1 * noise, u[:, :1], ["linear", "free"]),
        "ties": (np.exp(np.sin(0.2 * steps[:, 0]) + 0.1 * noise), steps, ["free"] * 2),
        "mixed": (np.exp(u[:, 0] ** 2 + u[:, 1] + 0.1 * noise), u[:, :2], ["monotone", "free", "linear"]),
        "five": (np.log(4 + five + 0.05 * noise), u, ["free"] * 6),
    }
    cases = {}
    for name, (y, x, shapes) in problems.items():
        y, x = y.round(6), x.round(6)
        case = {"y": y.tolist(), "x": x.tolist(), "shapes": shapes}
        for method in ("ace", "avas"):
            # AVAS's θ is monotone by construction, and acepack refuses to be told so.
            listed = [(i, shape) for i, shape in enumerate(shapes) if (method, i, shape) != ("avas", 0, "monotone")]
            mon, lin = (",".join(str(i) for i, shape in listed if shape == kind) for kind in ("monotone", "linear"))
            rsquared, *values = in_r(f"a <- {method}(x, y, mon = c({mon}), lin = c({lin})); c(a$rsq, a$ty, a$tx)", y, x)
            case[method] = {"rsquared": rsquared, "transforms": np.reshape(values, (-1, n)).round(7).tolist()}
        cases[name] = case
    return cases


def main() -> None:
    rng = np.random.default_rng(1990)
    versions = 'cat(R.version.string, "with acepack", format(packageVersion("acepack")))'
    record = {
        "source": subprocess.run(["Rscript", "-e", versions], capture_output=True, text=True, check=True).stdout,
        "supsmu": smoother_cases(rng),
        "acepack": additive_cases(rng),
    }
    TARGET.parent.mkdir(parents=True, exist_ok=True)
    TARGET.write_text(json.dumps(record, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
