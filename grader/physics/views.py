"""The surfaces of an enclosure, the view factors that reciprocity and summation give, and their laws."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

import sympy

from grader.errors import ExerciseError
from grader.model.exercise import Exercise
from grader.model.formulas.expressions import Expr
from grader.model.quantities import FRACTION

Pair = tuple[str, str]


@dataclass(frozen=True)
class Surface:
    """Held at the temperature `T`, or giving off the net flow `Q`, which is 0 if it is insulated.

    Black surroundings need no area, and nor does an insulated wall if all the others have one.
    """

    name: str
    area: Expr = None
    _: KW_ONLY
    eps: Expr = 1
    T: Expr = None
    Q: Expr = None
    convex: bool = False  # or flat, so that it does not see itself
    label: str = ""  # as in a sentence, such as "the floor"
    net: Expr = None  # with T: a name for the step of its net flow, or that flow if a network gave it

    @property
    def called(self) -> str:
        return self.label or f"surface {self.name}"

    @property
    def is_black(self) -> bool:
        """Its temperature alone says what leaves it."""
        return self.T is not None and self.eps == 1

    @property
    def known_flow(self) -> Expr:
        """None if it has to follow from the radiosities."""
        return self.Q if self.net is None or isinstance(self.net, str) else self.net


def check_surfaces(surfaces: Sequence[Surface]) -> None:
    for s in surfaces:
        if (s.T is None) == (s.Q is None):
            raise ExerciseError(f"the surface {s.name} needs T= or else Q=, which is 0 if it is insulated")
        is_only_wall = s.Q == 0 and all(other.area is not None for other in surfaces if other is not s)
        if s.area is None and not (s.is_black or is_only_wall):
            raise ExerciseError(
                f"the surface {s.name} needs an area, unless it is black and has a temperature, "
                "or is insulated and all the others have one"
            )
    if len({s.name for s in surfaces}) < max(2, len(surfaces)) or all(s.area is None for s in surfaces):
        raise ExerciseError(
            "an enclosure has two surfaces or more, with different names and at least one area"
        )
    if all(s.T is None for s in surfaces):
        raise ExerciseError("at least one surface of an enclosure needs a temperature")


def view_factors(
    ex: Exercise, surfaces: Sequence[Surface], known: Mapping[Pair, Expr], suffix: str
) -> dict[Pair, Expr]:
    """All factors from the surfaces that have an area. Those that are not `known` become steps."""
    areas, labels = {s.name: s.area for s in surfaces}, {s.name: s.called for s in surfaces}
    views, rows = dict(known), [i for i in areas if areas[i] is not None]
    sums, turns = list(rows), list(itertools.combinations(rows, 2))

    def declare(i: str, j: str, formula: Expr, reasoning: str) -> None:
        name = (f"F{i}{j}" if i[0].isdigit() else f"F_{i}{j}") + suffix
        meaning = f"view factor from {labels[i]} to {'itself' if i == j else labels[j]}"
        is_plain = not sympy.S(formula).free_symbols and formula == 0
        views[i, j] = (
            0 if is_plain else ex.step(name, formula, "", reasoning, within=FRACTION, meaning=meaning)
        )

    while lacking := [(i, j) for i in rows for j in areas if (i, j) not in views]:
        turned = next(((i, j) for i, j in lacking if (j, i) in views and j in rows), None)
        last = next((pair for pair in lacking if sum(i == pair[0] for i, _ in lacking) == 1), None)
        if turned:
            i, j = turned
            why = f"Reciprocity gives the view from {labels[i]} to {labels[j]}."
            declare(i, j, views[j, i] * areas[j] / areas[i], why)
            turns = [pair for pair in turns if set(pair) != {i, j}]
        elif last:
            i, j = last
            rest = 1 - sum(views[i, k] for k in areas if k != j)
            declare(i, j, rest, f"The view factors from {labels[i]} sum to 1.")
            sums.remove(i)
        elif (ringed := _round_a_ring(areas, views, lacking)) is not None:
            i, j = lacking[0]
            ring = ", ".join(labels[k] for k in rows if any(k == start for start, _ in lacking))
            declare(i, j, ringed, f"Solve the sums for {ring} together, with reciprocity.")
        else:
            named = ", ".join(i + j for i, j in lacking)
            raise ExerciseError(
                f"reciprocity and summation do not give the view factors {named}. Put one more in views=, "
                "or mark a surface that cannot see itself with convex=True"
            )
    for i in sums:
        if (total := sum(views[i, j] for j in areas)) != 1:
            ex.law(total, 1)
    for i, j in turns:
        if views[i, j] != 0 or views[j, i] != 0:
            ex.law(areas[i] * views[i, j], areas[j] * views[j, i])
    return views


def _round_a_ring(areas: Mapping[str, Expr], views: Mapping[Pair, Expr], lacking: Sequence[Pair]) -> Expr:
    """The first lacking factor, if the open sums fix it only together, as the sides of a triangle do."""
    rows = list(dict.fromkeys(i for i, _ in lacking))
    exchanges = list(dict.fromkeys(frozenset(pair) for pair in lacking))
    sums = sympy.Matrix([[int(i in pair) for pair in exchanges] for i in rows])
    if not sums.is_square or sums.det() == 0:
        return None
    left = (areas[i] * (1 - sum(views.get((i, j), 0) for j in areas)) for i in rows)
    twice = sum(2 * weight * rest for weight, rest in zip(sums.inv().row(0), left, strict=True))
    return twice / (2 * areas[rows[0]])
