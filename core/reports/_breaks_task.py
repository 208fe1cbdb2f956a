"""The one search for a break that every page shares, so that all name the same date."""

from collections.abc import Callable, Hashable
from functools import partial

from .._profile import Profile
from ..breaks import Break, find_break
from ..breaks._sample import in_logs_where_needed


def break_task(facts: Profile, replications: int, seed: int = 0) -> tuple[Hashable, Callable[[], Break]]:
    """The search's key in the memo, and a call that runs it and can be sent to another process.

    Pages pass their report's `profile` and ``lookalikes_for(frame)``.
    """
    search = partial(find_break, in_logs_where_needed(facts), replications=replications, seed=seed)
    return ("data", "break", replications, seed), search
