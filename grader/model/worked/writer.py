"""Formulas with one student's numbers in them, in the units that the exercise is worked in."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import sympy
from sympy.core.parameters import distribute

from grader.model.declaring.lookups import Lookup, markdown_table
from grader.model.formulas.expressions import Expr, Expression
from grader.model.formulas.latex import READING, formula_tex, numbers_tex
from grader.model.measures.customary import customary
from grader.model.measures.numbers import EXACT_FIGURES, SHOWN_FIGURES, number_tex, round_to
from grader.model.measures.units import Unit
from grader.model.quantities import SIGNED, Balance, Given, Quantity, Result, Step
from grader.model.sheet import Question

_AS_PRINTED = 6e-5  # how closely the printed numbers must give the printed result
compiled = cache(Expression)


@dataclass(frozen=True)
class WorkedLine:
    heading: str  # a stage of the solution that starts here, or empty
    reasoning: str  # Markdown
    chain: tuple[str, ...]  # LaTeX, each equal to the next: symbol, formula, numbers put in, result
    answers: tuple[str, ...] = ()  # the number and table parts whose answer ends the chain


class Writer:
    def __init__(self, question: Question) -> None:
        self.question, self.values, self.solver = question, question.values, question.exercise.solver
        self._is_customary = question.is_customary

    def working(self, unit: Unit) -> Unit:
        return customary(unit) if self._is_customary else unit.si

    def formula(self, expr: Expr) -> str:
        return formula_tex(self.solver, expr)

    def numbers(self, expression: Expression, keep: Collection[str] = ()) -> str:
        """With as many figures as it takes for a reader to get the same value. `keep` stay symbols."""
        exact = expression(self.values)
        expression, readings = self._looked_up(self._case(expression, keep)[0], keep)
        known = {self.solver.quantities[n]: self.values[n] for n in expression.names if n in self.values}
        known = {quantity: value for quantity, value in known.items() if quantity.name not in keep} | readings
        for figures in range(SHOWN_FIGURES, EXACT_FIGURES + 1):
            shown = {q.name: self._rounded(q, value, figures) for q, value in known.items()}
            read = {name: unit.to_si(number) for name, (number, unit) in shown.items()}
            if not exact or math.isclose(expression({**self.values, **read}), exact, rel_tol=_AS_PRINTED):
                break
        # The numbers of SI fit together in any formula; those of other systems need their units.
        texts = {
            name: unit.beside(number, EXACT_FIGURES)
            if self._is_customary
            else number_tex(number, EXACT_FIGURES)
            for name, (number, unit) in shown.items()
        }
        return numbers_tex(self.solver, expression, texts, list(readings))

    def result(self, quantity: Quantity) -> list[str]:
        """In the working unit, and then in its own if that is another."""
        unit, value = self.working(quantity.unit), self.values[quantity.name]
        own = quantity.as_tex(value)
        is_same = math.isclose(unit.factor, quantity.unit.factor) and unit.offset == quantity.unit.offset
        return [own] if is_same else [unit.beside(unit.from_si(value), self._figures(quantity, value)), own]

    def line(self, result: Result, reasoning: str, *members: str, heading: str = "") -> WorkedLine:
        """The result, by way of these members."""
        chain = dict.fromkeys([result.tex, *members, *self.result(result)])
        asked = (p.name for p in self.question.parts if any(slot.step is result for slot in p.slots()))
        return WorkedLine(heading, self.question.shown.fill(reasoning), tuple(chain), tuple(asked))

    def balance(self, balance: Balance) -> WorkedLine:
        sides = self.formula(balance.left.expr), self.formula(balance.right.expr)
        return WorkedLine("", self.question.shown.fill(balance.reasoning), sides)

    def step(self, step: Step, reasoning: str | None = None) -> Iterator[WorkedLine]:
        expression, reasoning = step.expression, step.reasoning if reasoning is None else reasoning
        members = [self.formula(expression.expr)]
        if expression.names and not expression.expr.is_Symbol:
            members.append(self.numbers(expression))
        case, tests = self._case(expression)
        if tests:
            reasoning += f" The case that applies: {', '.join(f'${self.formula(test)}$' for test in tests)}."
        closing = ""
        for call, lookup in self._lookups(case):
            rows, *chain = _interpolated(lookup)
            rows = self.solver.respelling.text(rows)
            if lookup.is_exact and call == expression.expr:
                reasoning, members[1:] = f"{reasoning} {rows}", chain[:1]
                break
            named = [self.formula(call)] if lookup.is_exact else []
            yield WorkedLine("", self.question.shown.fill(f"{reasoning} {rows}"), (*named, *chain))
            reasoning, closing = "", "With that:" if lookup.is_exact else "The exact value is carried on."
        yield self.line(step, reasoning or closing, *members)

    def _case(self, expression: Expression, keep: Collection[str] = ()) -> tuple[Expression, list[Expr]]:
        """The formula with only the cases that apply, and the conditions under which they do."""
        for cases in _held(expression.expr, sympy.Piecewise):
            failed: list[Expr] = []
            for formula, test in cases.args:
                if not set(keep).isdisjoint((condition := compiled(test)).names):
                    break
                if condition(self.values) == 1:
                    chosen, others = self._case(_replaced(expression, {cases: formula}), keep)
                    return chosen, [*(failed if test == sympy.true else [test]), *others]
                failed.append(~test)
        return expression, []

    def _lookups(self, expression: Expression) -> Iterator[tuple[Expr, Lookup]]:
        for call in _held(expression.expr, sympy.Function):
            arguments = (compiled(argument)(self.values) for argument in call.args)
            if lookup := hasattr(call, "lookup") and call.lookup(*arguments):
                yield call, lookup

    def _looked_up(
        self, expression: Expression, keep: Collection[str]
    ) -> tuple[Expression, dict[Quantity, float]]:
        """With a symbol for each value that is read from a table, and those values."""
        symbols, readings = dict[Expr, Expr](), {}
        for call, lookup in self._lookups(expression):
            if lookup.is_exact and set(keep).isdisjoint(compiled(call).names):
                reading = _reading(len(symbols), lookup.read.unit)
                symbols[call], readings[reading] = sympy.Symbol(reading.name), compiled(call)(self.values)
        return _replaced(expression, symbols), readings

    def _figures(self, quantity: Quantity, value: float) -> int:
        """All of a given's, unless converting it gives digits without end."""
        shown = self.working(quantity.unit).from_si(value)
        is_short = math.isclose(round_to(shown, 8), shown, rel_tol=1e-11)
        return EXACT_FIGURES if isinstance(quantity, Given) and is_short else SHOWN_FIGURES

    def _rounded(self, quantity: Quantity, value: float, figures: int) -> tuple[float, Unit]:
        unit = self.working(quantity.unit)
        return round_to(unit.from_si(value), max(figures, self._figures(quantity, value))), unit


@cache
def _held(expr: Expr, kind: type) -> list[Expr]:
    return sorted(expr.atoms(kind), key=str)


def _replaced(expression: Expression, changes: Mapping[Expr, Expr]) -> Expression:
    if not changes:
        return expression
    with distribute(False):
        return compiled(expression.expr.xreplace(changes))


@cache
def _reading(index: int, unit: Unit) -> Quantity:
    return Quantity(name=f"{READING}{index}", tex="", meaning="", unit=unit, bounds=SIGNED)


def _interpolated(lookup: Lookup) -> tuple[str, str, str]:
    """The two rows in Markdown; the interpolation and its value in LaTeX."""
    (x0, y0), (x1, y1), at, unit = *lookup.rows, round_to(lookup.at, 6), lookup.read.unit
    x, a, b, c, d = (number_tex(n, EXACT_FIGURES) for n in (at, x0, x1, y0, y1))
    table = markdown_table(
        [lookup.entered.heading, lookup.read.heading], [[f"${a}$", f"${c}$"], [f"${b}$", f"${d}$"]]
    )
    less_a, less_c = (rf"\left({text}\right)" if text.startswith("-") else text for text in (a, c))
    formula = rf"{c} + \frac{{{x} - {less_a}}}{{{b} - {less_a}}} \cdot \left({d} - {less_c}\right)"
    return (
        f"${lookup.entered.tex} = {lookup.entered.unit.beside(at, 6)}$ lies between these rows:\n\n{table}",
        rf"\left({formula}\right)\,{unit.tex}" if unit.text else formula,
        unit.beside(y0 + (at - x0) / (x1 - x0) * (y1 - y0)),
    )
