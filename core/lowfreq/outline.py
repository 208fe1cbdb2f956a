"""Another import path for `core.geometry.outline`, which released programs use."""

from ..geometry.outline import *  # noqa: F403
