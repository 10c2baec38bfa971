"""One slip: what it changes, and how it is put into words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from grader.errors import ExerciseError
from grader.listing import all_of
from grader.model.formulas.expressions import Expr
from grader.model.formulas.latex import formula_tex
from grader.model.quantities import Quantity, Unknown
from grader.model.solver import Solver
from grader.model.solving.plan import Plan
from grader.model.solving.rules import Rule, Values
from grader.model.solving.stages import USUAL, Manner

# How each kind is said in feedback, and how it is named in a report.
_WORDS = {
    "left out": ("{old} is left out of {where}", "{old} left out of {where}"),
    "both left out": ("{old} and {new} are left out of {where}", "{old} and {new} left out of {where}"),
    "as one": ("{old} is taken as 1 in {where}", "{old} taken as 1 in {where}"),
    "as zero": ("{old} is taken as 0 in {where}", "{old} taken as 0 in {where}"),
    "multiplied": ("{where} is multiplied by {new}", "{where} multiplied by {new}"),
    "divided": ("{where} is divided by {new}", "{where} divided by {new}"),
    "mean": ("{where} is taken as the mean of {old} and {new}", "plain mean for {where}"),
    "twice": ("{old} is counted twice in {where}", "{old} counted twice in {where}"),
    "half": ("only half of {old} is counted in {where}", "{old} halved in {where}"),
    "not applied": ("{new} is not multiplied by {old} in {where}", "{old} not applied to {new} in {where}"),
    "degrees": ("the angle in {where} is taken in degrees", "degrees in {where}"),
    "rescaled": ("{where} is worked out for {new} in place of {old}", "{where} for {new}, not {old}"),
    "doubled": ("the diameter takes the place of {where}", "diameter for {where}"),
    "halved": ("the radius takes the place of {where}", "radius for {where}"),
    "complement": ("{where} is confused with 1 less it", "{where} confused with 1 less it"),
    "sign": ("{old} has the wrong sign in {where}", "sign of {old} in {where}"),
    "inverted": ("{old} is on the wrong side of the fraction in {where}", "{old} inverted in {where}"),
    "replaced": ("{new} takes the place of {old} in {where}", "{new} for {old} in {where}"),
    "replaced once": ("{new} takes the place of {old} once in {where}", "{new} once for {old} in {where}"),
    "exchanged": ("{old} and {new} change places in {where}", "{old} and {new} exchanged in {where}"),
    "no fourth power": ("the fourth powers are left out of {where}", "no fourth powers in {where}"),
    "common logarithm": ("the logarithm in {where} is taken to base 10", "base 10 in {where}"),
    "unconverted": ("{old} goes into {where} in {unit}, unconverted", "{old} in {unit} in {where}"),
    "times": ("{where} is taken {new} times too large", "{where} {new} times too large"),
    "over": ("{where} is taken {new} times too small", "{where} {new} times too small"),
    "upside down": ("the fraction in {where} is upside down", "{where} upside down"),
    "taken for": ("{new} is taken for {where}", "{new} taken for {where}"),
    "swapped": ("{old} and {new} change places", "{old} and {new} exchanged"),
    "as printed": ("{where} is left in {unit}", "{where} left in {unit}"),
    "celsius": ("{where} is changed to °C", "{where} in °C"),
    "diameter": ("{where} is used as a radius", "{where} used as a radius"),
    "radius": ("{where} is used as a diameter", "{where} used as a diameter"),
    "black": ("{where} is taken as 1, as for a black surface", "black surface: {where} taken as 1"),
    "one": ("{where} is left out, as if it were 1", "{where} left out"),
    "zero": ("{where} is left out, as if it were 0", "{where} taken as 0"),
}
_POWERS = {-1: "1 over", 2: "square of", 3: "cube of", 4: "fourth power of"}


@dataclass(frozen=True, eq=False)
class Edit:
    kind: str
    cost: float  # the lower, the likelier
    rules: Mapping[str, Rule] = field(default_factory=dict)  # by result: its formula, or its residual
    shifts: Mapping[str, Rule] = field(default_factory=dict)  # by given: what is used in its place
    old: Expr = None
    new: Expr = None

    def applied(self, plan: Plan, values: Mapping[str, float]) -> Values:
        """What a plan that gave these values gives with the slip."""
        changed = dict(values)
        for name, shift in self.shifts.items():
            changed[name] = shift(values)
        return tried(plan.after(*self._changes), changed, self._manner)

    @cached_property
    def _changes(self) -> tuple[str, ...]:
        return (*self.rules, *self.shifts)

    @cached_property
    def _manner(self) -> Manner:
        return Manner(self.rules)

    def sentence(self, solver: Solver) -> str:
        """What follows "You get this value if", in Markdown."""
        return self._worded(_WORDS[self.kind][0], solver, typeset=True)

    def name(self, solver: Solver) -> str:
        return self._worded(_WORDS[self.kind][1], solver, typeset=False)

    def place(self, solver: Solver) -> str:
        """Where the slip lies, without what it is."""
        places = all_of(self._places(solver, typeset=True))
        return f"Look again at {places}." if self.rules else f"Look again at how you used {places}."

    def _places(self, solver: Solver, *, typeset: bool) -> list[str]:
        changed = [solver.quantities.get(name) for name in self._changes]
        return [_place(quantity, typeset=typeset) for quantity in changed]

    def _worded(self, words: str, solver: Solver, *, typeset: bool) -> str:
        changed = [solver.quantities[name] for name in self._changes if name in solver.quantities]
        places = self._places(solver, typeset=typeset)
        if changed[1:] and typeset:
            symbols = [f"${quantity.tex}$" for quantity in changed]
            likewise = f"{places[0]}, and likewise for {all_of(symbols[1:])}"
            places = [likewise if self.old is not None else f"each of {all_of(symbols)}"]
        old, new = (_piece(solver, expr, typeset) for expr in (self.old, self.new))
        subject = solver.quantities.get(getattr(self.old, "name", "")) or next(iter(changed), None)
        return words.format(where=all_of(places), old=old, new=new, unit=subject and subject.unit.text)


def tried(plan: Plan, values: Values, manner: Manner = USUAL) -> Values:
    """For supposed values: where an author's function fails on them, there is no result."""
    try:
        return plan.run(values, manner)
    except ExerciseError:
        return values | dict.fromkeys(plan.gives, math.nan)


def called(quantity: Quantity, *, typeset: bool) -> str:
    if not typeset:
        return quantity.meaning or quantity.name
    return f"the {quantity.meaning} (${quantity.tex}$)" if quantity.meaning else f"${quantity.tex}$"


def _place(quantity: Quantity | None, *, typeset: bool) -> str:
    """No quantity stands for the balance that a part asks for."""
    if quantity is None:
        return f"{'the ' * typeset}balance"
    words = called(quantity, typeset=typeset)
    return f"{'the ' * typeset}equation for {words}" if isinstance(quantity, Unknown) else words


def _piece(solver: Solver, expr: Expr, typeset: bool) -> str:
    if expr is None:
        return ""
    if expr.is_Symbol:
        return called(solver.quantities[expr.name], typeset=typeset)
    if typeset:
        return f"${formula_tex(solver, expr)}$"
    if expr.is_number:
        return str(expr).replace("pi", "π")
    names = sorted((symbol.name for symbol in expr.free_symbols), key=list(solver.quantities).index)
    shape = "bracket with" if expr.is_Add else "term with"
    if expr.is_Pow and expr.base.is_Symbol:
        shape = _POWERS.get(expr.exp, "power of")
    return f"{shape} {called(solver.quantities[names[-1]], typeset=False)}"
