"""Recompute Tables 3 and 4 of Müller and Watson (2009), and store the run that the scorecard shows.

Run from the repository's root: ``python -m scripts.mueller_watson_tables``.
"""

import json

from core.lowfreq import critical_value_table, power_table
from core.replication.mueller_watson import STORED_RUN

SEED = 2009
REPLICATIONS = 500_000


def main() -> None:
    parts = [f'"seed": {SEED}', f'"replications": {REPLICATIONS}']
    for name, experiment in (("table3", critical_value_table), ("table4", power_table)):
        cells = experiment(replications=REPLICATIONS, seed=SEED).round(5).to_dict("records")
        parts.append(f'"{name}": [\n' + ",\n".join(map(json.dumps, cells)) + "\n]")
    STORED_RUN.write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")
    print(f"Wrote {STORED_RUN}")


if __name__ == "__main__":
    main()
