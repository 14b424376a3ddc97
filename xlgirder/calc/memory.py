"""A cache for the results of numerical solvers, so that recalculating a workbook does not solve a panel again."""

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import Generic, TypeVar
from weakref import WeakSet

T = TypeVar("T")


class Memory(Generic[T]):
    """A cache that drops its least recently used results when their total size passes `room`.

    Unlike `functools.lru_cache`, it can be asked for a key without computing the result.
    """

    def __init__(self, room: int) -> None:
        self._room, self._used, self._lock = room, 0, Lock()
        self._kept: OrderedDict[Hashable, tuple[T, int]] = OrderedDict()
        _MEMORIES.add(self)

    def __len__(self) -> int:
        return len(self._kept)

    def recall(self, key: Hashable) -> T | None:
        """Return the result that is stored under `key`, or None if there is none."""
        with self._lock:
            if key not in self._kept:
                return None
            self._kept.move_to_end(key)
            return self._kept[key][0]

    def keep(self, key: Hashable, result: T, size: int = 1) -> None:
        """Store a result under `key`, and drop the least recently used results if the cache is then too full."""
        with self._lock:
            if key not in self._kept and size <= self._room:
                self._kept[key] = result, size
                self._used += size
            while self._used > self._room:
                self._used -= self._kept.popitem(last=False)[1][1]

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()
            self._used = 0


_MEMORIES: WeakSet[Memory] = WeakSet()  # type: ignore[type-arg]


def forget() -> None:
    """Empty every cache of solvers' results. A benchmark must do this before it measures."""
    for memory in _MEMORIES:
        memory.clear()
