"""Formulas and equations that an exercise uses again with other symbols, as for a second state."""

import itertools
from collections.abc import Iterator, Mapping
from functools import cache

from grader.marking.working import Departure, Working
from grader.model.edits.catalogue import written
from grader.model.solver import Solver
from grader.model.solving.rules import Computed, Implicit, Reached, Rule, Way

_MOST_RENAMED = 4


def reused(solver: Solver, lead: Departure) -> Departure | None:
    """The student's own ways, taken again wherever the reference takes its own again."""
    ways = {
        twin: _renamed(way, names)
        for name, way in lead.ways.items()
        if not isinstance(way, Reached)
        for twin, names in _twins(solver, name)
    }
    return Departure(lead.parts, ways) | lead if ways.keys() - lead.ways.keys() else None


def follow_way(working: Working, name: str, part: str, way: Way) -> None:
    """Later answers may rest on this wrong formula or equation."""
    working.own_ways[name] = part, way
    if twin := reused(working.solver, Departure(frozenset([part]), {name: way})):
        working.leads.append(twin)


@cache
def _twins(solver: Solver, name: str) -> list[tuple[str, dict[str, str]]]:
    kin = (other for other in solver.results if other != name)
    kin = (other for other in kin if type(solver.results[other]) is type(solver.results[name]))
    return [(other, names) for other in kin for names in itertools.islice(_renamings(solver, name, other), 1)]


def _renamings(solver: Solver, name: str, other: str) -> Iterator[dict[str, str]]:
    mine, theirs = written(solver, name), written(solver, other)
    old, new = (sorted(a.free_symbols - b.free_symbols, key=str) for a, b in ((mine, theirs), (theirs, mine)))
    if len(old) == len(new) <= _MOST_RENAMED and mine.args:
        for order in itertools.permutations(new):
            if mine.xreplace(pairs := dict(zip(old, order, strict=True))) == theirs:
                yield {a.name: b.name for a, b in pairs.items()}


def _renamed(way: Rule | Implicit, names: Mapping[str, str]) -> Way:
    def renamed(rule: Rule) -> Rule:
        used = {name: names.get(name, name) for name in rule.names}
        return Computed(tuple(used.values()), lambda values: rule({a: values[b] for a, b in used.items()}))

    return Implicit(renamed(way.residual)) if isinstance(way, Implicit) else renamed(way)
