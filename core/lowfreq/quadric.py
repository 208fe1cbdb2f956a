"""Another import path for `core.geometry.quadric`, which released programs use."""

from ..geometry.quadric import *  # noqa: F403
