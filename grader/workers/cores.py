"""Taking turns on the cores, so that no more work runs at once than they can do at full speed."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Cores:
    def __init__(self, count: int) -> None:
        self._free, self._pressing = count, 0
        self._changed = threading.Condition()

    @contextmanager
    def one(self, *, first: bool = False) -> Iterator[None]:
        """With `first`, ahead of all who wait without it."""
        with self._changed:
            self._pressing += first
            self._changed.wait_for(lambda: self._free > (0 if first else self._pressing))
            self._free, self._pressing = self._free - 1, self._pressing - first
        try:
            yield
        finally:
            with self._changed:
                self._free += 1
                self._changed.notify_all()
