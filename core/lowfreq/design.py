"""Another import path for `core.geometry.design`, which released programs use."""

from ..geometry.design import *  # noqa: F403
