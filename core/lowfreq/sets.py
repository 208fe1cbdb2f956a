"""Another import path for `core.geometry.sets`, which released programs use."""

from ..geometry.sets import *  # noqa: F403
