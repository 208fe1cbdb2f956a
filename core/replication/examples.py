"""The examples under their earlier import path. They live in `core.examples`."""

from ..examples import EXAMPLES, Example, Loader, example_frame, extended

__all__ = ["EXAMPLES", "Example", "Loader", "example_frame", "extended"]
