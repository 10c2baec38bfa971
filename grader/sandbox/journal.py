"""Making sense of a run's journal. The student's code could have written any of it."""

import json
import time

from grader.model.reading import Reading, is_blank
from grader.sandbox.inside.protocol import POSITION
from grader.sandbox.needs import is_need, with_next_step
from grader.sandbox.values import MAX_ANSWER_CHARACTERS, inert, message
from grader.suggestions import nearest

MAX_JOURNAL_BYTES = 8 * 2**20
MAX_NOTES = 10
MAX_OTHER_NAMES = 200  # answers under a name that is no part's are kept, since it may be a slip
_STRAY_CHARACTERS = 20_000


class Journal:
    """One attempt's journal. Its answers go into a Reading that outlasts the attempt."""

    def __init__(self, reading: Reading, parts: list[str], timeout: float) -> None:
        self._reading = reading
        self._parts = set(parts)
        self._timeout = timeout
        self._unfinished_line = b""
        self.room = MAX_JOURNAL_BYTES
        self.started = False
        self.wants_calls = False
        self.finished = False
        self.out_of_memory = False
        self.position: str | None = None  # the statement or function call under way
        self.timed_out: list[str] = []
        self.clock_started = time.monotonic()
        self.clock_limit = timeout

    def add(self, data: bytes) -> None:
        self.room -= len(data)
        *lines, self._unfinished_line = (self._unfinished_line + data).split(b"\n")
        for line in lines:
            try:
                if line.startswith(POSITION):
                    self.position = line[1:200].decode().removesuffix("\r")  # as Windows writes it
                else:
                    self._enter(json.loads(line.decode()), len(line))
            except (ValueError, RecursionError):
                continue

    def give_up(self, cause: str, need: str) -> None:
        """Blame this for every part that is still without an answer."""
        cause, need = self._explained(cause, need)
        self._reading.notes.append(cause)
        for part in sorted(self._parts - self._reading.answers.keys()):
            self._error(part, cause, need)

    def _enter(self, entry: object, size: int) -> None:
        match entry:
            case ["clock", float() as seconds] if seconds > 0:
                self.started = True
                self.clock_started, self.clock_limit = time.monotonic(), min(seconds, self._timeout)
            case ["answer", str() as part, value]:
                self._answer(part, value, size)
            case ["function", str() as part]:
                self._forget_error(part)
            case ["error", str() as part, str() as cause, str() as need] if part in self._parts:
                if need or part not in self._reading.answers:
                    self._error(part, *self._explained(cause, need))
            case ["doubt", str() as part, str() as cause, str() as need] if part in self._parts:
                self._error(part, *self._explained(cause, need))
            case ["note", str() as cause, str() as need]:
                self._note(self._explained(cause, need)[0])
            case ["need", str() as need]:
                self._explained("", need)
            case ["timed out"] if self.position:
                self.timed_out.append(self.position)
            case ["out of memory"]:
                self.out_of_memory = True
            case ["calls?"]:
                self.wants_calls = True
            case ["finished"]:
                self.finished = True

    def _answer(self, part: str, value: object, size: int) -> None:
        whole, bracket, _ = part.partition("[")
        if whole not in self._parts or (bracket and len(part) > len(whole) + 20):
            part = whole = message(part[:60])
            self._note(f"This sheet has no part called {part!r}. {nearest(part, self._parts)}".strip())
            if len(self._reading.answers.keys() - self._parts) >= MAX_OTHER_NAMES or size > _STRAY_CHARACTERS:
                return
        try:
            if size > MAX_ANSWER_CHARACTERS:
                raise ValueError(f"too long: the limit is {MAX_ANSWER_CHARACTERS:,} characters")
            answer = inert(value)
        except ValueError as error:
            if whole not in self._reading.answers:
                self._error(whole, f"The answer is {error}.")
            return
        if not is_blank(answer):
            self._reading.answers[part] = answer
            if not isinstance(answer, dict):  # a function's outputs come long after it was handed in
                self._forget_error(whole)

    def _explained(self, cause: str, need: str) -> tuple[str, str]:
        """The cause with the student's next step, and the need if it is one."""
        needs = self._reading.needs
        if need not in needs and len(needs) < MAX_NOTES and is_need(need):
            needs.append(need)
        need = need if need in needs else ""
        return with_next_step(message(cause), need), need

    def _error(self, part: str, cause: str, need: str = "") -> None:
        if part not in self._reading.errors:
            self._reading.errors[part] = cause
            if need:
                self._reading.lacking[part] = need

    def _forget_error(self, part: str) -> None:
        self._reading.errors.pop(part, None)
        self._reading.lacking.pop(part, None)

    def _note(self, note: str) -> None:
        notes = self._reading.notes
        if len(notes) < MAX_NOTES and note not in notes:
            notes.append(note)
