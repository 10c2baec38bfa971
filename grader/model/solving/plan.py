"""The order in which results can be found: formulas one by one, and equations in blocks."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property, lru_cache
from graphlib import CycleError, TopologicalSorter

from grader.model.quantities import Result, Unknown
from grader.model.solving.evolution import Motion, Reading
from grader.model.solving.rules import Implicit, Reached, Values, Way
from grader.model.solving.stages import Block, Formula, Manner, Stage, Unsolvable

Graph = Mapping[str, Collection[str]]

_KEPT_STAGES = 4000


class Plan:
    def __init__(self, stages: Iterable[Stage]) -> None:
        self.stages = tuple(stages)
        self._towards: dict[tuple[str, ...], Plan] = {}
        self._after: dict[tuple[str, ...], Plan] = {}

    def run(self, values: Values, manner: Manner) -> Values:
        """Writes its results into `values`."""
        for stage in self.stages:
            stage.run(values, manner)
        return values

    def towards(self, *targets: str) -> "Plan":
        """The stages that these results rest on."""
        if not (plan := self._towards.get(targets)):
            wanted, kept = set(targets), []
            for stage in reversed(self.stages):
                if not wanted.isdisjoint(stage.gives):
                    wanted |= stage.needs
                    kept.append(stage)
            plan = self._towards[targets] = Plan(reversed(kept))
        return plan

    def after(self, *sources: str) -> "Plan":
        """The stages to run again when these values, or the rules for them, have changed."""
        if not (plan := self._after.get(sources)):
            changed, kept = set(sources), []
            for stage in self.stages:
                if not (changed.isdisjoint(stage.needs) and changed.isdisjoint(stage.gives)):
                    changed.update(stage.gives)
                    kept.append(stage)
            plan = self._after[sources] = Plan(kept)
        return plan

    @cached_property
    def gives(self) -> tuple[str, ...]:
        return tuple(name for stage in self.stages for name in stage.gives)

    @cached_property
    def names(self) -> frozenset[str]:
        """All that it uses or finds."""
        return frozenset(self.gives).union(*(stage.needs for stage in self.stages))


def make_plan(results: Mapping[str, Result], ways: Mapping[str, Way], motion: Motion) -> Plan:
    """A result that is not in `ways` is taken as known."""
    implicit = {name: reach(way.names, ways) for name, way in ways.items() if isinstance(way, Implicit)}
    filed = matched(implicit, {name: name for name in implicit})  # by unknown: whose equation fixes it
    chosen = {name: ways[filed[name]] if name in filed else way for name, way in ways.items()}
    graph = {name: _needs(results[name], way, motion) for name, way in chosen.items()}
    stages: list[Stage] = []
    for group in _groups({name: [n for n in needs if n in ways] for name, needs in graph.items()}):
        name, way = group[0], chosen[group[0]]
        if len(group) == 1 and name not in implicit and name not in graph[name]:
            assert not isinstance(way, Implicit)
            result = results[name]
            stages.append(Reading(result, way, motion) if isinstance(way, Reached) else _formula(result, way))
        else:
            group.sort(key=list(results).index)
            block = _block(tuple((results[each], chosen[each], filed.get(each)) for each in group))
            needs = (used for member in group for used in graph[member] if used not in group)
            stages.append(block or Unsolvable(tuple(group), frozenset(needs)))
    return Plan(stages)


def reach(names: Iterable[str], ways: Mapping[str, Way]) -> list[str]:
    """The unknowns that a formula holds, directly or in its steps."""
    seen, waiting = dict.fromkeys(names), list(names)
    while waiting:
        way = ways.get(waiting.pop(0))
        if way is not None and not isinstance(way, Implicit):
            waiting += [name for name in way.names if name not in seen]
            seen.update(dict.fromkeys(way.names))
    return [name for name in seen if isinstance(ways.get(name), Implicit)]


def matched(holds: Graph, preferred: Mapping[str, str]) -> dict[str, str]:
    """For as many unknowns as can be, an equation of its own among those that hold it."""
    owners: dict[str, str] = {}
    for equation, unknown in preferred.items():
        if unknown in holds[equation]:
            owners.setdefault(unknown, equation)

    def place(equation: str, tried: set[str]) -> bool:
        for unknown in sorted(holds[equation], key=lambda name: name in owners):
            if unknown not in tried:
                tried.add(unknown)
                if unknown not in owners or place(owners[unknown], tried):
                    owners[unknown] = equation
                    return True
        return False

    for equation in holds:
        if equation not in owners.values():
            place(equation, set())
    return owners


def _needs(result: Result, way: Way, motion: Motion) -> list[str]:
    limits = result.limits if isinstance(result, Unknown) and isinstance(way, Implicit) else ()
    moving = sorted(motion.needs) if isinstance(way, Reached) else ()
    return [*way.names, *moving, *(name for end in limits for name in end.names)]


# Plans differ in few stages, and a stage that they share is analysed once.
_formula = lru_cache(_KEPT_STAGES)(Formula)


@lru_cache(_KEPT_STAGES)
def _block(group: tuple[tuple[Result, Way, str | None], ...]) -> Block | None:
    """Each result comes with its way, and with the result under which its equation is filed."""
    unknowns, residuals, steps = [], {}, {}
    for result, way, filed in group:
        if isinstance(way, Implicit) and filed:
            unknowns.append(result)
            residuals[filed] = way.residual
        elif isinstance(way, Implicit | Reached):
            return None
        else:
            steps[result.name] = _formula(result, way)
    order = TopologicalSorter(
        {name: [n for n in step.rule.names if n in steps] for name, step in steps.items()}
    )
    try:
        return Block(tuple(unknowns), residuals, tuple(steps[name] for name in order.static_order()))
    except CycleError:
        return None


def _groups(graph: Graph) -> list[list[str]]:
    """The sets of results that rest on each other, each after those it needs (Tarjan's algorithm)."""
    place, lowest = dict[str, int](), dict[str, int]()
    stack, groups = list[str](), list[list[str]]()
    order = {name: i for i, name in enumerate(graph)}

    def visit(name: str) -> None:
        place[name] = lowest[name] = len(place)
        depth = len(stack)
        stack.append(name)
        for used in sorted(graph[name], key=order.__getitem__):
            if used not in place:
                visit(used)
            if used in stack:
                lowest[name] = min(lowest[name], lowest[used])
        if lowest[name] == place[name]:
            groups.append(stack[depth:])
            del stack[depth:]

    for name in graph:
        if name not in place:
            visit(name)
    return groups
