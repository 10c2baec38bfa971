"""What a student has written for one question, as far as the marker has come."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.listing import all_of
from grader.marking.follow_through.relations import Relation
from grader.marking.marks import Mark
from grader.model.mistakes import Mistake
from grader.model.parts import Slot
from grader.model.quantities import Result
from grader.model.sheet import Question
from grader.model.solver import Solver
from grader.model.solving.rules import Way


@dataclass(frozen=True)
class Stated:
    """A result that the student gave as a number."""

    part: str
    written: float
    exact: float  # what it was before rounding, as far as that is known
    doubt: float  # how far it may have been from that, either way
    is_right: bool
    is_miswritten: bool = False  # they may have had the right value, and a wrong sign or unit


@dataclass(eq=False, slots=True)  # never changed, but a frozen one is slow to make
class Departure:
    """How a student's working may differ from the reference, beyond the numbers that they stated."""

    parts: frozenset[str] = frozenset()  # whose answers show it
    ways: Mapping[str, Way] = field(default_factory=dict)  # by result
    values: Mapping[str, float] = field(default_factory=dict)  # of givens, and of results taken as known
    freed: frozenset[str] = frozenset()  # stated results that are worked out again

    @property
    def key(self) -> object:
        """The same for departures that lead to the same values."""
        return frozenset(self.ways.items()), frozenset(self.values.items()), self.freed

    def __or__(self, other: "Departure") -> "Departure":
        values = {name: value for name, value in self.values.items() if name not in other.ways}
        return Departure(
            self.parts | other.parts,
            {**self.ways, **other.ways},
            {**values, **other.values},
            self.freed | other.freed,
        )


@dataclass
class Working:
    question: Question
    credit: float  # the share of the points that follow-through earns
    slip_credit: float = 0  # and that a single located slip does
    # By result: every number on the sheet, also those of later parts, as evidence of what went wrong.
    numbers: dict[str, float] = field(default_factory=dict)
    stated: dict[str, Stated] = field(default_factory=dict)
    own_ways: dict[str, tuple[str, Way]] = field(default_factory=dict)  # wrong formulas, each with its part
    own_relations: dict[Relation, str] = field(default_factory=dict)  # wrong equations, with their parts
    leads: list[Departure] = field(default_factory=list)  # slips and routes that may be carried on
    unexplained: int = 0  # wrong numbers so far that no slip accounts for

    @property
    def solver(self) -> Solver:
        return self.question.exercise.solver

    @property
    def ways(self) -> dict[str, Way]:
        return {name: way for name, (_, way) in self.own_ways.items()}

    @property
    def slots(self) -> list[Slot]:
        return [slot for part in self.question.parts for slot in part.slots()]

    @property
    def wrong_numbers(self) -> dict[str, float]:
        true = self.question.values
        return {
            name: self.numbers[name]
            for slot in self.slots
            if (name := slot.step.name) in self.numbers and not slot.accepts(self.numbers[name], true[name])
        }

    @property
    def has_gone_wrong(self) -> bool:
        has_wrong_number = any(not stated.is_right for stated in self.stated.values())
        return has_wrong_number or bool(self.own_ways or self.own_relations or self.leads)

    def own_parts(self, target: str) -> frozenset[str]:
        """Those whose wrong formulas or equations a result rests on."""
        found = self.solver.plan((), self.ways).towards(target).gives if self.own_ways else []
        return frozenset(part for name, (part, _) in self.own_ways.items() if name in found)

    def followed(self, parts: frozenset[str], points: float) -> Mark:
        letters = [f"({self.question.letter(part)})" for part in self.question.parts if part.name in parts]
        answers = f"{'answers' if letters[1:] else 'answer'} to {all_of(letters)}"
        return Mark(
            "follow-through", points * self.credit, points, f"This follows rightly from your {answers}."
        )

    def named(self, mistakes: list[Mistake], points: float) -> Mark:
        hint = " Or: ".join(self.question.shown.fill(mistake.message) for mistake in mistakes)
        name = " or ".join(mistake.name for mistake in mistakes)
        return self.credited(Mark("wrong", 0, points, hint=hint, mistake=name))

    def credited(self, mark: Mark) -> Mark:
        """For an answer that one slip explains."""
        return (
            replace(mark, verdict="partial", score=mark.max * self.slip_credit) if self.slip_credit else mark
        )


def is_trivial(step: Result, value: float) -> bool:
    """Zero, or the very end of what is possible, such as a fraction of one."""
    return not math.isfinite(value) or any(
        math.isclose(value, end, abs_tol=1e-300) for end in (0, *step.bounds)
    )


def is_worth_following(step: Result, value: float) -> bool:
    return step.is_physical(value) and not is_trivial(step, value)
