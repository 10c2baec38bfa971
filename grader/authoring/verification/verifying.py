"""All checks of one exercise, in order."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from grader.authoring.verification import (
    luck_checks,
    marking_checks,
    mistake_checks,
    sheet_checks,
    solver_checks,
    students,
)
from grader.authoring.verification.findings import Fault, Finding, Replay, Verification, blaming, solving
from grader.bank import file_of, load_file
from grader.errors import ExerciseError, RadgraderError
from grader.model.drawing import draws, fairness
from grader.model.exercise import Exercise
from grader.model.measures.dimensions import UnitsDisagree
from grader.model.parts import Part
from grader.model.sheet import Question

DEFAULT_DRAWS = 1000
MAX_DRAWS = 100_000
CHECKS = (
    *("loads", "units", "physical", "example", "hand work", "mistakes"),
    *("balances", "key", "shared", "luck", "terms", "renders"),
)


def verify(exercise: str | Path, draws: int = DEFAULT_DRAWS) -> Verification:
    """Check an exercise of the bank, or an exercise file. Draw N is the one that `solve --seed N` shows."""
    file = file_of(exercise)
    try:
        loaded = load_file(file)
    except ExerciseError as error:  # units are checked as the steps are declared
        check = "units" if isinstance(error.__cause__, UnitsDisagree) else "loads"
        return Verification(
            file.stem, [Finding(check, False, str(error), None, Replay("solve").command(str(exercise)))]
        )
    return verify_parts(loaded, tuple(loaded.parts.values()), draws, lambda r: r.command(str(exercise)))


def verify_parts(
    exercise: Exercise, parts: tuple[Part, ...], draws: int, command: Callable[[Replay], str]
) -> Verification:
    """With the parts that an assignment sets, and their tolerances. `command` writes out a fault's replay."""
    if not 1 <= draws <= MAX_DRAWS:
        raise RadgraderError(f"Verifying takes from 1 to {MAX_DRAWS:,} draws.")
    findings, remarks = [Finding("loads", True), Finding("units", True)], list[str]()
    for stage in _stages(exercise, parts, draws, remarks):
        for name, run in stage.items():
            try:
                findings.append(Finding(name, True, run()))
            except Fault as fault:
                findings.append(Finding(name, False, str(fault), fault.seed, command(fault.replay)))
        if not all(finding.passed for finding in findings):
            break
    return Verification(exercise.name, _one_each(findings), remarks)


def _one_each(findings: list[Finding]) -> list[Finding]:
    """One finding for each check: its fault, or else the figure that it gave first."""
    faults_first = sorted(findings, key=lambda finding: finding.passed)
    chosen = (next((each for each in faults_first if each.check == check), None) for check in CHECKS)
    return [finding for finding in chosen if finding]


def _stages(
    exercise: Exercise, parts: tuple[Part, ...], count: int, remarks: list[str]
) -> list[dict[str, Callable[[], str]]]:
    """A stage runs only if those before it pass, since it rests on them."""

    @cache
    def questions() -> list[Question]:
        drawn = []
        for seed in range(count):
            with blaming(seed, solving(seed)):
                drawn.append(Question(exercise, draws.draw(exercise, seed), parts))
        return drawn

    def refusals(refusal: Callable[[Exercise, Mapping[str, float]], str]) -> str:
        return solver_checks.check_refusals(exercise, count, refusal)

    def terms() -> str:
        untested = luck_checks.untested_terms(questions())
        remarks.extend(f"this slip is marked right in every draw: {term}" for term in untested)
        return f"{len(untested)} untested" if untested else luck_checks.weak_draws(exercise, count)

    return [
        {"loads": lambda: solver_checks.check_meaning(exercise)},
        {"physical": lambda: solver_checks.check_physical(exercise, count)},
        {
            "hand work": lambda: refusals(fairness.failing_hand_work),
            "mistakes": lambda: refusals(fairness.passing_mistake) if exercise.mistakes else "none",
        },
        {
            "example": lambda: solver_checks.check_example(exercise),
            "hand work": lambda: marking_checks.check_full_marks(questions(), students.by_hand),
            "mistakes": lambda: mistake_checks.check_mistakes(questions()),
            "balances": lambda: solver_checks.check_agreement(questions()),
            "key": lambda: marking_checks.check_full_marks(questions(), students.from_the_key),
            "shared": lambda: marking_checks.check_sharing(questions()),
            "luck": lambda: luck_checks.check_luck(questions()),
            "terms": terms,
            "renders": lambda: sheet_checks.check_rendering(questions(), exercise.file),
        },
    ]
