"""The line to the grader. Reports go to a file, so that they survive a crash and wake nobody."""

import json
import os
from collections.abc import Callable
from typing import Any

from .protocol import POSITION


class Link:
    def __init__(self, journal: int, next_order: Callable[[], bytes], doorbell: int | None = None) -> None:
        self._journal = journal
        self._next_order = next_order
        self._doorbell = doorbell

    def receive(self) -> Any:
        return json.loads(self._next_order())

    def report(self, *entry: object) -> None:
        os.write(self._journal, json.dumps(entry).encode() + b"\n")

    def reach(self, position: str) -> None:
        """Most lines say only this, so they are not JSON."""
        os.write(self._journal, POSITION + position.encode() + b"\n")

    def report_now(self, *entry: object) -> None:
        self.report(*entry)
        if self._doorbell is not None:
            os.write(self._doorbell, b".")

    def give_up_for_memory(self) -> None:
        """What filled the memory may still be held, so only a new attempt helps. Allocates nothing."""
        os.write(self._journal, b'["out of memory"]\n')
        os._exit(0)
