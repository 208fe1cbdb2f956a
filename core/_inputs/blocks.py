"""Long series as the means of blocks of rows."""

import math

import numpy as np
import pandas as pd

from .arrays import Array


def block_length(rows: int, most: int | None) -> int:
    """The fewest rows to a block that leave at most `most` blocks."""
    return math.ceil(rows / most) if most else 1


def block_means(values: Array, length: int) -> Array:
    """Means along the last axis. The oldest rows that do not fill a block are left out."""
    whole = values[..., values.shape[-1] % length :]
    return np.mean(whole.reshape(*values.shape[:-1], -1, length), axis=-1)


def block_ends(index: pd.Index, length: int) -> pd.Index:
    """The last date of each block."""
    return index[len(index) % length + length - 1 :: length]


def frame_of_means(frame: pd.DataFrame, length: int) -> pd.DataFrame:
    """`block_means` of each series, undated. Blocks of one row leave the frame as it is."""
    return frame if length == 1 else pd.DataFrame(block_means(frame.to_numpy().T, length).T, columns=frame.columns)
