"""Write core/__init__.pyi, which shows editors and type checkers the names that `core` imports on first use.

Run it after changing the exports in core/registry.py: python -m scripts.write_stub
"""

from pathlib import Path

import core

STUB = Path(core.__file__).with_suffix(".pyi")


def stub() -> str:
    homes: dict[str, str] = vars(core)["_HOME"]
    packages = sorted({module.partition(".")[0] for module in homes.values()})
    lines = [
        "# Written by scripts/write_stub.py from core/registry.py.",
        "# isort: skip_file",
        *(f"from . import {package} as {package}" for package in packages),
        *(f"from .{module} import {name} as {name}" for name, module in sorted(homes.items())),
        "",
        "__version__: str",
        "__all__ = [",
        *(f'    "{name}",' for name in sorted(homes)),
        "]",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8")
