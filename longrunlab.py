"""Makes `from longrunlab import core` work in a checkout, where the package is the folder `core`.

The wheel puts that folder under `longrunlab/` and leaves this file out. The pages and tests say `import core`, so both
names must give the same modules: a second copy would raise errors that the first copy's `except` does not catch.
"""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import core as core


def _root() -> Path:
    """This checkout, unless an installed copy comes first on the path, which Python would pass over for this file."""
    here = Path(__file__).resolve().parent
    for folder in (Path(entry).resolve() for entry in sys.path):
        if folder == here:
            break
        if (folder / "longrunlab" / "core").is_dir():
            return folder / "longrunlab"
    return here


_ROOT = _root()
__path__ = [str(_ROOT)]


class _SameModules(Loader):
    """An import hook that answers `longrunlab.core.x` with the module `core.x`."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if not f"{name}.".startswith("longrunlab.core.") or name.endswith(".__main__"):
            return None
        real = find_spec(name.removeprefix("longrunlab."))
        return real and ModuleSpec(name, self, is_package=real.submodule_search_locations is not None)

    def exec_module(self, module: ModuleType) -> None:
        import_module(module.__name__.removeprefix("longrunlab."))
        # All at once, because importing a submodule later would overwrite a function of the same name in its package.
        loaded = sys.modules.copy().items()
        sys.modules.update({f"longrunlab.{name}": each for name, each in loaded if f"{name}.".startswith("core.")})


# Where `core` means something else, such as the user's own core.py, the folder is simply imported under its full name.
if (_spec := find_spec("core")) and Path(_spec.origin or "").resolve() == _ROOT / "core" / "__init__.py":
    sys.meta_path.insert(0, _SameModules())
