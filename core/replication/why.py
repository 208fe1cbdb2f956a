"""Why a key number on a method page is not the published one, in a few words."""

from .rule import judge
from .vintages import stored_vintages

#: By example, or by example and published value. The scorecard has each in full.
_CAUSES: dict[str | tuple[str, str], str] = {
    "t-bill": "the paper says “about”",
    "non-farm": "probably revisions",
    "corporations": "probably revisions",
    "stocks": "probably another dividend series",
    ("real-gnp", "0.0554"): "probably the paper's error",
}


def why(example: str, printed: str, computed: float | None) -> str:
    """The reason, by the scorecard's rule and from stored values alone. Empty for a match, or if nothing is printed.

    Parameters
    ----------
    example : str
        The key of the example on show, at the paper's settings.
    printed : str
        The published value, as in ``published/``.
    computed : float or None
        Ours, unrounded.

    Returns
    -------
    str

    Examples
    --------
    >>> from longrunlab.core.replication.why import why
    >>> why("real-gnp", "2.87", 2.549)
    'data revised; 2.873 on the old data'
    """
    if not printed:
        return ""
    old = next((old for old in stored_vintages().values if (old.example, old.printed) == (example, printed)), None)
    status, _ = judge(printed, computed, vintage=old.value if old else None)
    if status == "matches":
        return ""
    if status == "data revised" and old:
        return f"data revised; {old.value:.4g} on the old data".replace(" -", " −")
    return _CAUSES.get((example, printed), _CAUSES.get(example, "cause unknown"))
