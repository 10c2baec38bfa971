"""All single slips that could change one result, the likeliest first."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import sympy
from sympy.core.parameters import distribute

from grader.model.edits.edit import Edit
from grader.model.edits.rewrites import Rewrite, as_printed, likeness, rewrites, stem, substitutions
from grader.model.exercise import Exercise
from grader.model.formulas.expressions import Expr
from grader.model.measures.units import ZERO_CELSIUS, parse_unit
from grader.model.quantities import FRACTION, Balance, Given, Outcome, Quantity, Step, Unknown, is_named
from grader.model.solver import Solver
from grader.model.solving.compiled import Compiled, Solved
from grader.model.solving.plan import Plan
from grader.model.solving.rules import Rule

_MOST_EDITS = 600
_MOST_OF_A_COURSE = 200  # each takes an integration
_OTHER_ROUTE = 0.45  # what it adds to the cost of a slip that it lies in a law
_FURTHER_BACK = 0.04  # what each step between a slip and the answer adds to its cost


@cache
def edits_towards(exercise: Exercise, target: str, known: frozenset[str]) -> list[Edit]:
    """`known` are results that the student has stated, so that no slip behind them matters."""
    solver = exercise.solver
    plan = solver.plan(known).towards(target)
    distance = _distances(plan, target)
    with distribute(False):
        edits = [edit for name in plan.gives for edit in _edits_of(solver, name)]
        groups = {edit: None for name in plan.gives for edit in _group_edits(solver, _shape(solver, name))}
        edits += [*groups, *_shifts(solver, [given for given in solver.givens if given.name in plan.names])]
        edits += _last_touches(solver, target)
        later = set(solver.plan(known).after(target).gives) - {target}
        for law in exercise.laws:
            if target in law.residual.names and later.isdisjoint(law.residual.names):
                edits += _edits_of_law(solver, law, target)

    def cost(edit: Edit) -> float:
        return edit.cost + _FURTHER_BACK * min((distance.get(name, 9) for name in edit.rules), default=1)

    return sorted(edits, key=cost)[: _MOST_OF_A_COURSE if solver.takes_integration(plan) else _MOST_EDITS]


@cache
def edits_of_balance(exercise: Exercise, balance: Balance, offered: frozenset[str]) -> list[Edit]:
    """Those in the balance itself, filed under its name, and those in its terms that a student writes out."""
    solver = exercise.solver
    expr, symbols = balance.residual.expr, [solver.quantities[name] for name in sorted(offered)]
    with distribute(False):
        found = [*rewrites(expr, solver.quantities), *substitutions(expr, solver.quantities, symbols)]
        for law in exercise.laws:
            if solver.owners.keys() & law.residual.names & offered:
                found += _of_law(solver, law)
        edits = [edit_from(rewrite, balance.name) for rewrite in found]
        terms = (name for name in balance.residual.names if isinstance(solver.results.get(name), Step))
        edits += [edit_from(rewrite, name) for name in terms for rewrite in _own_rewrites(solver, name)]
    return sorted(edits, key=lambda edit: edit.cost)[:_MOST_EDITS]


def written(solver: Solver, name: str) -> Expr:
    """A step's formula, an unknown's residual, or what an outcome waits for."""
    result = solver.results[name]
    if isinstance(result, Outcome):
        return getattr(result.way.argument, "expr", sympy.S.Zero)
    return result.expression.expr if isinstance(result, Step) else solver.owners[name].residual.expr


def edit_from(rewrite: Rewrite, name: str) -> Edit:
    return Edit(rewrite.kind, rewrite.cost, {name: Compiled(rewrite.expr)}, old=rewrite.old, new=rewrite.new)


@cache
def _edits_of(solver: Solver, name: str) -> list[Edit]:
    result, expr = solver.results[name], written(solver, name)
    later = set(solver.plan().after(name).gives) - solver.inputs(result)
    others = [q for q in solver.quantities.values() if q.name not in later and not is_named(q)]
    others = [q for q in others if isinstance(q, Given) or q.name in solver.results]
    found = [*_own_rewrites(solver, name), *substitutions(expr, solver.quantities, others)]
    if isinstance(result, Step):
        alike = (other for other in others if likeness(result, other))
        found += [Rewrite("taken for", 1.3, new := sympy.Symbol(other.name), None, new) for other in alike]
    return [edit_from(rewrite, name) for rewrite in found]


@cache
def _edits_of_law(solver: Solver, law: Balance, name: str) -> list[Edit]:
    """The student took another route to the result, and slipped there."""
    result, edits = solver.results[name], []
    for rewrite in _of_law(solver, law) if not isinstance(result, Outcome) else ():
        rule: Rule = Compiled(rewrite.expr)
        if isinstance(result, Step):
            if name not in rule.names:  # it cannot be solved for what it has lost
                continue
            rule = Solved(rule, name)
        edits.append(Edit(rewrite.kind, rewrite.cost, {name: rule}, old=rewrite.old, new=rewrite.new))
    return edits


@cache
def _of_law(solver: Solver, law: Balance) -> list[Rewrite]:
    found = rewrites(law.residual.expr, solver.quantities)
    return [rewrite._replace(cost=rewrite.cost + _OTHER_ROUTE) for rewrite in found if rewrite.cost < 1.5]


@cache
def _last_touches(solver: Solver, name: str) -> list[Edit]:
    """The answer to a slightly different question: with one share too many or too few, or a plain mean."""
    result, expr = solver.results[name], written(solver, name)
    later = solver.plan().after(name).gives
    others = [q for q in solver.quantities.values() if q.name not in later and not is_named(q)]
    alike = [sympy.Symbol(q.name) for q in others if isinstance(q, Given) and likeness(result, q) == 2]
    found = [Rewrite("mean", 1.5, (a + b) / 2, a, b) for a, b in itertools.combinations(alike, 2)]
    if isinstance(result, Unknown):
        return [edit_from(mean._replace(expr=sympy.Symbol(name) - mean.expr), name) for mean in found]
    if isinstance(result, Outcome):
        return []
    for share in (sympy.Symbol(q.name) for q in others if q.bounds == FRACTION):
        if not result.unit.is_absolute_temperature and share not in expr.free_symbols:
            found.append(Rewrite("multiplied", 1.8, sympy.Mul(share, expr, evaluate=False), None, share))
            found.append(Rewrite("divided", 2.2, sympy.Mul(1 / share, expr, evaluate=False), None, share))
    areas = [sympy.Symbol(q.name) for q in others if q.meaning.startswith("area")]
    for old, new in itertools.permutations(areas, 2) if _is_a_flow(result) else ():
        found.append(Rewrite("rescaled", 1.7, sympy.Mul(new / old, expr, evaluate=False), old, new))
    return [edit_from(rewrite, name) for rewrite in found]


def _is_a_flow(result: Quantity) -> bool:
    return result.unit.dimension in (parse_unit("W").dimension, parse_unit("W/m").dimension)


@cache
def _own_rewrites(solver: Solver, name: str) -> list[Rewrite]:
    result, expr = solver.results[name], written(solver, name)
    found = list(rewrites(expr, solver.quantities))
    if isinstance(result, Step) and not result.unit.is_absolute_temperature and expr != 0:
        for factor, cost in ((sympy.S(2), 1.5), (sympy.S(4), 1.9), (sympy.pi, 2.1)):
            found.append(Rewrite("times", cost, sympy.Mul(factor, expr, evaluate=False), None, factor))
            found.append(Rewrite("over", cost, sympy.Mul(1 / factor, expr, evaluate=False), None, factor))
        if not result.unit.dimension:
            found.append(Rewrite("upside down", 1.3, sympy.Pow(expr, -1, evaluate=False), None))
        if result.bounds == FRACTION:
            found += [Rewrite("one", 1.3, sympy.S.One, None), Rewrite("zero", 1.5, sympy.S.Zero, None)]
    return found


@cache
def _group_edits(solver: Solver, shape: object) -> list[Edit]:
    """A student who gets one disc's area wrong gets the other's wrong too."""
    members = [name for name in solver.results if _shape(solver, name) == shape]
    alike: dict[object, dict[str, Rewrite]] = defaultdict(dict)
    for name in members if members[1:] else ():
        for rewrite in _own_rewrites(solver, name):
            alike[rewrite.kind, _form(rewrite.old), _form(rewrite.new)].setdefault(name, rewrite)
    edits = []
    for by_name in (group for group in alike.values() if len(group) > 1):
        first, rules = next(iter(by_name.values())), {name: Compiled(r.expr) for name, r in by_name.items()}
        edits.append(Edit(first.kind, first.cost - 0.02, rules, old=first.old, new=first.new))
    return edits


def _shifts(solver: Solver, givens: Sequence[Given]) -> Iterator[Edit]:
    """A given that is misread or misconverted once, and so everywhere."""
    groups: dict[tuple[str, float, object], dict[str, Compiled]] = defaultdict(dict)
    for given in (given for given in givens if not is_named(given)):
        for kind, cost, used in _misreadings(given):
            yield Edit(kind, cost, shifts={given.name: Compiled(used)})
            groups[kind, cost, stem(given.name) if given.bounds == FRACTION else given.unit][given.name] = (
                Compiled(used)
            )
        for other in solver.givens:
            if likeness(given, other) == 2 and not is_named(other):
                new = sympy.Symbol(other.name)
                yield Edit("taken for", 1.25, shifts={given.name: Compiled(new)}, new=new)
                if other in givens and given.name < other.name:
                    both = {given.name: Compiled(new), other.name: Compiled(old := sympy.Symbol(given.name))}
                    yield Edit("swapped", 1.25, shifts=both, old=old, new=new)
    yield from (
        Edit(kind, cost - 0.1, shifts=all_) for (kind, cost, _), all_ in groups.items() if len(all_) > 1
    )


def _misreadings(given: Given) -> Iterator[tuple[str, float, Expr]]:
    symbol, unit, words = sympy.Symbol(given.name), given.unit, f"{given.meaning} {stem(given.name)}".lower()
    if (unconverted := as_printed(given)) is not None:
        yield "as printed", 0.8, unconverted
    elif unit.is_absolute_temperature:
        yield "celsius", 1.8, symbol - ZERO_CELSIUS
    if "diameter" in words:
        yield "diameter", 0.8, 2 * symbol
        yield "halved", 1.0, symbol / 2
    elif "radius" in words:
        yield "radius", 0.9, symbol / 2
        yield "doubled", 0.9, 2 * symbol
    if given.bounds == FRACTION:
        yield "black" if "emiss" in words or "eps" in words else "one", 0.95, sympy.S.One
        yield "zero", 1.2, sympy.S.Zero
        yield "complement", 1.5, 1 - symbol
    elif unit.is_absolute_temperature:
        yield "zero", 1.2, sympy.S.Zero


@cache
def _shape(solver: Solver, name: str) -> object:
    return solver.results[name].unit.dimension, _form(written(solver, name))


def _form(expr: Expr) -> object:
    """What two formulas share if they differ only in their indices."""
    if expr is None or not expr.args:
        return stem(expr.name) if expr is not None and expr.is_Symbol else str(expr)
    inside: Iterable[object] = map(_form, expr.args)
    return type(expr).__name__, frozenset(inside) if expr.is_Add or expr.is_Mul else tuple(inside)


def _distances(plan: Plan, target: str) -> dict[str, int]:
    distance = {target: 0}
    for stage in reversed(plan.stages):
        nearest = min(distance.get(name, 9) for name in stage.gives)
        for name in stage.gives:
            distance.setdefault(name, nearest)
        for name in stage.needs:
            distance[name] = min(distance.get(name, 9), nearest + 1)
    return distance
