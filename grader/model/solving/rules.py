"""The ways in which one result can be found from others."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Protocol

Values = dict[str, float]
# Called with each result as it is found. What it returns is carried on, as when a student rounds.
Adjust = Callable[[str, float], float]


class Rule(Hashable, Protocol):
    """A formula: an author's, an edited one or a student's.

    It may have a quicker form, `bare`, which raises where it gives nan.
    """

    @property
    def names(self) -> tuple[str, ...]: ...

    def __call__(self, values: Mapping[str, float]) -> float: ...


@dataclass(frozen=True)
class Computed:
    """A rule that is a plain function of the named values."""

    names: tuple[str, ...]
    function: Callable[[Mapping[str, float]], float]

    def __call__(self, values: Mapping[str, float]) -> float:
        return self.function(values)


@dataclass(frozen=True)
class Revised:
    """A formula in which a result's own name stands for its usual value."""

    name: str
    usual: Rule
    change: Rule

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.usual.names, *(name for name in self.change.names if name != self.name))

    def __call__(self, values: Mapping[str, float]) -> float:
        return self.change({**values, self.name: self.usual(values)})


@dataclass(frozen=True)
class Implicit:
    """The result is whatever makes the residual zero."""

    residual: Rule

    @property
    def names(self) -> tuple[str, ...]:
        return self.residual.names


@dataclass(frozen=True)
class Reached:
    """The result is read from the course of a quantity that evolves."""

    kind: str  # "time", "value" or "steady"
    state: str
    argument: Rule | None  # the value to be reached, or the time to be waited

    @property
    def names(self) -> tuple[str, ...]:
        return (self.state, *(self.argument.names if self.argument else ()))


Way = Rule | Implicit | Reached
