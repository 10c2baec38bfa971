"""A known mistake, as a change to the solver."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.model.formulas.expressions import Expression


@dataclass(frozen=True, eq=False)
class Mistake:
    name: str
    message: str
    changes: Mapping[str, Expression]  # formulas by given or result, and residuals by equation
    residuals: Mapping[str, Expression]  # by balance: its mistaken left side less its right
    aims: str  # the part in which no draw may let it pass
