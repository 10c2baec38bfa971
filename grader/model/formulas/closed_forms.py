"""Results written out as formulas, by substitution and by solving what is linear."""

from collections.abc import Collection, Mapping
from functools import cache

import sympy
from sympy.core.parameters import distribute

from grader.errors import ExerciseError
from grader.model.formulas.expressions import Expr, Expression, root
from grader.model.solver import Solver
from grader.model.solving.rules import Way
from grader.model.solving.stages import Block, Formula

_LARGEST_SYSTEM = 4


class NoClosedForm(ExerciseError):
    """A result that only an iteration or an integration gives."""


def expanded(
    solver: Solver, expr: Expr, keep: Collection[str], ways: Mapping[str, Way] | None = None
) -> Expr:
    """The expression with every result written out, except those in `keep`."""
    forms: dict[Expr, Expr] = {}
    plan = solver.plan(solver.results.keys() & keep, ways).towards(*Expression(expr).names)
    with distribute(False):
        for stage in plan.stages:
            if isinstance(stage, Block) and stage.powers and len(stage.unknowns) <= _LARGEST_SYSTEM:
                solved = zip(stage.unknowns, solutions(stage), strict=True)
                forms |= {sympy.Symbol(unknown.name): form.xreplace(forms) for unknown, form in solved}
            elif not isinstance(stage, Formula):
                raise NoClosedForm(
                    f"{stage.gives[0]} has no closed form. Offer it as a symbol, or ask a number"
                )
            for step in stage.inner if isinstance(stage, Block) else [stage]:
                forms[sympy.Symbol(step.result.name)] = expr_of(step.rule).xreplace(forms)
        return expr.xreplace(forms)


def expr_of(rule: Way) -> Expr:
    assert isinstance(rule, Expression)
    return rule.expr


@cache
def linear_system(block: Block) -> list[list[Expr]]:
    """For each equation, the coefficients of the unknowns' powers, and then its right side."""
    names, rows = [unknown.name for unknown in block.unknowns], []
    with distribute(False):
        inner: dict[Expr, Expr] = {}
        for step in block.inner:
            inner[sympy.Symbol(step.result.name)] = expr_of(step.rule).xreplace(inner)
        for residual in block.residuals.values():
            terms = _by_unknown(expr_of(residual).xreplace(inner), names)
            rows.append([*(sympy.Add(*terms[name]) for name in names), negated(sympy.Add(*terms[""]))])
    return rows


@cache
def solutions(block: Block, *, flipped: bool = False) -> list[Expr]:
    """Each unknown of a linear block, by Cramer's rule. `flipped` turns the signs in the fraction."""
    rows, found = linear_system(block), []
    with distribute(False):
        for i, power in enumerate(block.powers or []):
            above = _determinant([[*row[:i], row[-1], *row[i + 1 : -1]] for row in rows])
            below = _determinant([row[:-1] for row in rows])
            ratio = negated(above) / negated(below) if flipped else above / below
            found.append(ratio if power == 1 else root(ratio, power))
    return found


def negated(expr: Expr) -> Expr:
    with distribute(False):
        return sympy.Add(*(-term for term in sympy.Add.make_args(expr)))


def _determinant(rows: list[list[Expr]]) -> Expr:
    if len(rows) == 1:
        return rows[0][0]
    minors = ([[*row[:i], *row[i + 1 :]] for row in rows[1:]] for i in range(len(rows)))
    return sympy.Add(*((-1) ** i * rows[0][i] * _determinant(minor) for i, minor in enumerate(minors)))


def _by_unknown(expr: Expr, names: list[str]) -> dict[str, list[Expr]]:
    """The terms that multiply each unknown's power, and under "" those that hold none."""
    terms: dict[str, list[Expr]] = {name: [] for name in ("", *names)}
    held = [symbol.name for symbol in expr.free_symbols if symbol.name in names]
    if not held:
        terms[""].append(expr)
    elif expr.is_Add:
        for argument in expr.args:
            for name, found in _by_unknown(argument, names).items():
                terms[name] += found
    elif expr.is_Mul:
        factor = next(f for f in expr.args if any(symbol.name in names for symbol in f.free_symbols))
        rest = sympy.Mul(*(other for other in expr.args if other is not factor))
        for name, found in _by_unknown(factor, names).items():
            terms[name] += [rest * sympy.Add(*found)] if found else []
    else:
        terms[held[0]].append(sympy.S.One)
    return terms
