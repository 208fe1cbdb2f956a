"""Recompute Hallman's Tables 1 to 3 and store them: ``python -m scripts.hallman_tables``."""

import argparse
import json

from core.replication.hallman_tables import STORED, recomputed_tables


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"replications": 10_000, "seed": 0, "jobs": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    runs = []
    for monotone in (None, False, True):
        tables = recomputed_tables(monotone=monotone, **vars(options))
        values, errors = (tables.cells[column].round(4).tolist() for column in ("Value", "Error"))
        runs.append({"monotone": monotone, "values": values, "errors": errors})
        print(tables.summary())
    record = {name: getattr(tables, name) for name in ("replications", "seed", "bass", "ace_bass")} | {"runs": runs}
    STORED.parent.mkdir(exist_ok=True)
    STORED.write_text(json.dumps(record, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
