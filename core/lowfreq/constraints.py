"""Another import path for `core.geometry.constraints`, which released programs use."""

from ..geometry.constraints import *  # noqa: F403
