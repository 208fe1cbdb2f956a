"""Results that outlive one slider move."""

import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

T = TypeVar("T")


class Memo:
    """A small store for one data set, whose keys therefore need not hash the data.

    When it is full, the most numerous kind of result loses its least recently used member, so that a slider's many
    results cannot push out the only one of another kind. A tuple's first two items name its kind.

    Parameters
    ----------
    size : int
        The most results to keep.
    shared : Memo, optional
        A store that other visitors use too. Results are looked up there and added there, but this one keeps its own
        hold on each, which the others cannot loosen.

    Examples
    --------
    >>> everyone = Memo(1)
    >>> mine = Memo(shared=everyone)
    >>> mine.get("bootstrap", lambda: 0.04), everyone.get("another", lambda: 0.5)
    (0.04, 0.5)
    >>> "bootstrap" in everyone, "bootstrap" in mine
    (False, True)
    """

    def __init__(self, size: int = 16, *, shared: "Memo | None" = None) -> None:
        self._size, self.shared = size, shared
        self._items: OrderedDict[Hashable, Any] = OrderedDict()
        self._turns: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[type["Memo"], tuple[int]]:
        """A report that is sent to another process takes no results along."""
        return Memo, (self._size,)

    def __contains__(self, key: Hashable) -> bool:
        return key in self._items or (self.shared is not None and key in self.shared)

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The result stored under a key, computed if need be.

        Threads that ask for one key at once compute it once. If that fails or is cancelled, the next one tries.

        Parameters
        ----------
        key : hashable
            Names the result, with every setting that it depends on.
        compute : callable
            Makes the result, from no arguments.

        Examples
        --------
        >>> memo = Memo()
        >>> memo.get("answer", lambda: 1), memo.get("answer", lambda: 2)
        (1, 1)
        """
        with self._lock:
            turn = self._turns.setdefault(key, threading.RLock())
        with turn:
            with self._lock:
                if key in self._items:
                    self._items.move_to_end(key)
                    return self._items[key]
            value = compute() if self.shared is None else self.shared.get(key, compute)
            with self._lock:
                self._items[key] = value
                if len(self._items) > self._size:
                    counts = Counter(map(_kind, self._items))
                    del self._items[max(self._items, key=lambda item: counts[_kind(item)])]
            return value


def _kind(key: Hashable) -> Hashable:
    return key[:2] if isinstance(key, tuple) else key
