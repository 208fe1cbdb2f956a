"""Recompute the examples on the data of the papers' day, and store the values with each file's checksum.

Run from the repository's root: ``python -m scripts.store_vintages FOLDER``. docs/replication.md lists the files.
"""

import argparse

from core.replication.old_data import FILES, recompute
from core.replication.vintages import STORED


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    vintages = recompute(parser.parse_args().folder)
    if absent := [file for file in FILES if file not in vintages.checksums]:
        raise SystemExit(f"Nothing is stored without all the files. Look for {', '.join(absent)}.")
    STORED.write_text(vintages.to_json(), encoding="utf-8")
    print(f"Wrote {len(vintages.values)} values to {STORED}")


if __name__ == "__main__":
    main()
