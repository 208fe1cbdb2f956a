"""Our numbers on the data of each paper's day. The data stay outside the project; the values are stored."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

STORED = Path(__file__).parent / "stored" / "vintages.json"


@dataclass(frozen=True)
class OldValue:
    """What one item of an example comes to on the `data`, a phrase such as "the data of 1986Q3"."""

    example: str
    item: str
    printed: str
    value: float | None
    data: str


@dataclass(frozen=True, eq=False)
class Vintages:
    """The values, and the SHA-256 checksum of each file behind them."""

    values: tuple[OldValue, ...]
    checksums: Mapping[str, str]

    def find(self, example: str, item: str) -> OldValue | None:
        return next((old for old in self.values if (old.example, old.item) == (example, item)), None)

    def to_json(self) -> str:
        """The stored file's text, a line for each value."""
        values = ",\n".join(json.dumps(asdict(old), ensure_ascii=False) for old in self.values)
        return f'{{\n"sha256": {json.dumps(self.checksums, indent=1)},\n"values": [\n{values}\n]\n}}\n'


@cache
def stored_vintages() -> Vintages:
    """What scripts/store_vintages.py wrote."""
    record = json.loads(STORED.read_text(encoding="utf-8"))
    return Vintages(tuple(OldValue(**old) for old in record["values"]), record["sha256"])
