"""Another import path for `core.geometry.hypothesis`, which released programs use."""

from ..geometry.hypothesis import *  # noqa: F403
