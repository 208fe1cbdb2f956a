"""The one rule that decides how a number of ours stands to the published one."""

from decimal import Decimal
from typing import Literal, get_args

Status = Literal["matches", "data revised", "close", "differs"]

STATUSES: tuple[Status, ...] = get_args(Status)
RELATIVE_TOLERANCE = 0.01
SIMULATION_ERRORS = 3.0
CLOSE_TOLERANCE = 0.05


def judge(
    printed: str,
    computed: float | None,
    *,
    vintage: float | None = None,
    error: float | None = None,
    tolerance: tuple[float, str] | None = None,
    below: bool = False,
) -> tuple[Status, str]:
    """A number's status, and in words the tolerance that it met, or that it missed if it differs.

    It matches within 1% or the rounding of the last printed digit, whichever is wider. The data were revised if it
    does not match but `vintage` does. Failing both, it is close within 5%.

    Parameters
    ----------
    printed : str
        The published value, with its digits.
    computed, vintage : float or None
        Ours on the bundled data, and on the data of the paper's day. None where there is no such value.
    error : float, optional
        For a simulated number, the standard error of the difference. It matches within three, plus the rounding.
    tolerance : (float, str), optional
        A width, and the reason for it, that takes the place of 5%. It never makes a match.
    below : bool
        The paper prints only that the number is below `printed`.

    Returns
    -------
    status, tolerance : str

    Examples
    --------
    >>> from longrunlab.core.replication.rule import judge
    >>> judge("2.87", 2.55, vintage=2.873)
    ('data revised', 'within 1%')
    """
    value = float(printed)
    rounding = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    if below:
        strict = 0.0, "below the printed bound"
    elif error is not None:
        width = SIMULATION_ERRORS * error + rounding
        strict = width, f"within {width:.2g} (three simulation standard errors and rounding)"
    else:
        relative = RELATIVE_TOLERANCE * abs(value), f"within {RELATIVE_TOLERANCE:.0%}"
        strict = max(relative, (rounding, "within the printed rounding"))
    wide = CLOSE_TOLERANCE * abs(value) * (not below), f"within {CLOSE_TOLERANCE:.0%}"
    if tolerance:
        wide = tolerance[0], f"within {tolerance[0]:g} ({tolerance[1]})"
    chances = zip(STATUSES, (computed, vintage, computed), (strict, strict, wide), strict=False)
    for status, ours, (width, words) in chances:
        if ours is not None and (ours < value if below else abs(ours - value) <= width * (1 + 1e-9)):
            return status, words
    return "differs", strict[1]
