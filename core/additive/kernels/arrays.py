"""Array types by number of dimensions, all C-contiguous. The compiler reads each kernel's signature from them."""

from typing import Annotated, TypeAlias

import numpy as np
import numpy.typing as npt

Vector: TypeAlias = Annotated[npt.NDArray[np.float64], "float64[::1]"]
Matrix: TypeAlias = Annotated[npt.NDArray[np.float64], "float64[:, ::1]"]
Stack: TypeAlias = Annotated[npt.NDArray[np.float64], "float64[:, :, ::1]"]
IntVector: TypeAlias = Annotated[npt.NDArray[np.int64], "int64[::1]"]
IntMatrix: TypeAlias = Annotated[npt.NDArray[np.int64], "int64[:, ::1]"]
IntStack: TypeAlias = Annotated[npt.NDArray[np.int64], "int64[:, :, ::1]"]
