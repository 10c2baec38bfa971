"""Fresh numbers to practise on. A visitor can choose the exercise, and nothing about the draw."""

import hmac
import math
import secrets
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from grader.assignment.record.database import Record
from grader.assignment.record.members import issued_to
from grader.bank import list_exercises
from grader.model.adapting.adaptation import Notation
from grader.model.drawing.draws import draw
from grader.model.exercise import Exercise
from grader.model.sheet import Question

MAX_DRAWS = 40
_HALF = 16  # characters of a ticket that are random; the rest signs them

Givens = tuple[str, ...]


class Practice:
    """A ticket names one draw. Only the holder of `key` can make one, or tell its numbers beforehand."""

    def __init__(self, key: str, notation: Notation | None = None) -> None:
        self._key = key.encode()
        self.exercises = {exercise.name: exercise for exercise in list_exercises(notation)}
        self._issued: dict[Path, tuple[list[object], set[tuple[str, Givens]]]] = {}  # by record

    def new_ticket(self, name: str, records: Sequence[Record]) -> str | None:
        """None if the class has used up the exercise's numbers."""
        nonces = (secrets.token_hex(_HALF // 2) for _ in range(MAX_DRAWS))
        tickets = (nonce + self._signed("ticket", name, nonce)[:_HALF] for nonce in nonces)
        return next((ticket for ticket in tickets if self.question(name, ticket, records)), None)

    def question(self, name: str, ticket: str, records: Iterable[Record] | None) -> Question | None:
        """The records are checked as well, for an instructor's own version of an exercise of the bank."""
        nonce, signature = ticket[:_HALF], ticket[_HALF:]
        if not hmac.compare_digest(signature.encode(), self._signed("ticket", name, nonce)[:_HALF].encode()):
            return None
        # A student's seed is hexadecimal digits alone, so it is never one of these.
        question = _drawn(self.exercises[name], f"practice {self._signed('seed', name, nonce)}")
        return None if any(self._is_issued(record, question) for record in records or ()) else question

    def _is_issued(self, record: Record, question: Question) -> bool:
        sheets = record.rows("SELECT id, issue FROM students ORDER BY id")
        known, issued = self._issued.get(record.path, ([], set()))
        if sheets != known:
            issued = {
                (name, _givens(self.exercises[name], one.variant.values))
                for student_id, _ in sheets
                for name, one in issued_to(record, student_id).items()
                if name in self.exercises
            }
            self._issued[record.path] = sheets, issued
        return (question.exercise.name, _givens(question.exercise, question.values)) in issued

    def _signed(self, *labels: str) -> str:
        return hmac.digest(self._key, "\0".join(labels).encode(), "sha256").hex()


@lru_cache(maxsize=1024)
def _drawn(exercise: Exercise, seed: str) -> Question:
    return Question.whole(exercise, draw(exercise, seed, practice=True))


def _givens(exercise: Exercise, values: Mapping[str, float]) -> Givens:
    return tuple(f"{values.get(given.name, math.nan):.9g}" for given in exercise.solver.givens)
