"""All checks of one exercise, in order."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from grader.bank import load_exercise
from grader.errors import ExerciseError, RadgraderError
from grader.model import draws
from grader.model.exercise import Exercise
from grader.model.sheet import Question
from grader.verification import marking_checks, sheet_checks, solver_checks, students
from grader.verification.findings import Fault, Finding, Verification

DEFAULT_DRAWS = 1000
CHECKS = ("units", "physical", "example", "hand work", "mistakes", "balances", "key", "shared", "renders")


def verify(exercise: str | Path, draws: int = DEFAULT_DRAWS) -> Verification:
    """Check an exercise of the bank, or an exercise file. Draw N is the one that `solve --seed N` shows."""
    if draws < 1:
        raise RadgraderError("Verifying takes one draw or more.")
    verification = Verification(Path(exercise).stem)
    try:
        loaded = load_exercise(exercise)
    except ExerciseError as error:  # units are checked as the steps are declared
        verification.findings.append(Finding("units", False, str(error)))
        return verification
    verification.findings.append(Finding("units", True))
    for name, check in _checks(loaded, draws).items():
        try:
            verification.findings.append(Finding(name, True, check()))
        except Fault as fault:
            verification.findings.append(Finding(name, False, str(fault), fault.seed))
        except RadgraderError as error:
            verification.findings.append(Finding(name, False, str(error)))
        if verification.faults and name == "physical":
            break
    return verification


def _checks(exercise: Exercise, count: int) -> dict[str, Callable[[], str]]:
    @cache
    def drawn() -> list[Question] | ExerciseError:
        try:
            return [Question.whole(exercise, draws.draw(exercise, seed)) for seed in range(count)]
        except ExerciseError as error:
            return error

    def questions() -> list[Question]:
        if isinstance(outcome := drawn(), ExerciseError):
            raise outcome
        return outcome

    def hand_work() -> str:
        solver_checks.check_refusals(exercise, count, draws.failing_hand_work)
        return marking_checks.check_full_marks(questions(), students.by_hand)

    def mistakes() -> str:
        solver_checks.check_refusals(exercise, count, draws.passing_mistake)
        return marking_checks.check_mistakes(questions())

    return {
        "physical": lambda: solver_checks.check_physical(exercise, count),
        "example": lambda: solver_checks.check_example(exercise),
        "hand work": hand_work,
        "mistakes": mistakes,
        "balances": lambda: solver_checks.check_agreement(questions()),
        "key": lambda: marking_checks.check_full_marks(questions(), students.from_the_key),
        "shared": lambda: marking_checks.check_sharing(questions()),
        "renders": lambda: sheet_checks.check_rendering(questions()),
    }
