"""A given that is picked by name, which a formula may compare with its names and do nothing else with."""

from collections.abc import Iterator

import sympy

from grader.errors import ExerciseError
from grader.model.formulas.expressions import Expr
from grader.model.quantities import Listed


class Pick(sympy.Symbol):  # type: ignore[misc]
    """`flow == "counter"` is a condition, for Piecewise, keep and ask_choice."""

    given: Listed

    @classmethod
    def of(cls, given: Listed) -> "Pick":
        pick: Pick = sympy.Symbol.__xnew__(cls, given.name)  # not from SymPy's cache, which goes by name
        pick.given = given
        return pick

    def __eq__(self, other: object) -> Expr:
        return self._compared(sympy.Eq, other) if isinstance(other, str) else super().__eq__(other)

    def __ne__(self, other: object) -> Expr:
        return self._compared(sympy.Ne, other) if isinstance(other, str) else super().__ne__(other)

    __hash__ = sympy.Symbol.__hash__

    def _compared(self, relation: Expr, label: str) -> Expr:
        labels = self.given.labels
        if label not in labels:
            raise ExerciseError(f"{self.name} is never {label!r}. Compare it with one of {', '.join(labels)}")
        return relation(sympy.Symbol(self.name), int(self.given.options[labels.index(label)]))


def used_as_numbers(expr: Expr) -> Iterator[str]:
    """The names in an expression, apart from those that are only tested for a value."""
    if expr.is_Symbol:
        yield expr.name
    elif not (isinstance(expr, sympy.Eq | sympy.Ne) and expr.lhs.is_Symbol and expr.rhs.is_Integer):
        for argument in expr.args:
            yield from used_as_numbers(argument)
