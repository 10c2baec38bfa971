"""An author's SymPy expression, ready to be evaluated, and the functions it may call."""

import inspect
import itertools
import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path

import sympy

from grader.errors import ExerciseError
from grader.model.declaring.blame import located
from grader.model.formulas.functions import Expr as Expr
from grader.model.formulas.functions import Function, bare_function, lambdified
from grader.model.measures.units import parse_unit

_serial = itertools.count()


class Expression:
    def __init__(self, expr: Expr) -> None:
        if isinstance(expr, bool) or not isinstance(expr, sympy.Basic | int | float):
            hint = ". Write a formula without quotes" if isinstance(expr, str) else ""
            hint = hint or (
                ". evolving() returns two: T, dTdt = ex.evolving(…)" if isinstance(expr, tuple) else ""
            )
            raise ExerciseError(f"expected a number or an expression of givens and steps, not {expr!r}{hint}")
        self.expr: Expr = sympy.S(expr)
        self.symbols: list[Expr] = sorted(self.expr.free_symbols, key=lambda symbol: symbol.name)
        self.names: tuple[str, ...] = tuple(symbol.name for symbol in self.symbols)

    def __call__(self, values: Mapping[str, float]) -> float:
        """nan where there is no real value."""
        try:
            return self._function(values)
        except (ArithmeticError, ValueError):
            return math.nan

    @cached_property
    def bare(self) -> Function:
        """For searches near a key that is known."""
        return bare_function(self.expr)

    @cached_property
    def _function(self) -> Function:
        return lambdified(self.expr)


def numeric(function: Callable[..., float], *, takes: Sequence[str], gives: str, tex: str) -> Expr:
    """Make a plain function of SI floats usable in a step. `takes` and `gives` are its units."""
    if isinstance(takes, str):
        raise ExerciseError(f'takes is a list of units, one for each argument: takes=["{takes}"]')
    attributes = {
        "_imp_": staticmethod(_reporting(function)),
        "nargs": len(takes),
        "takes": [parse_unit(unit).dimension for unit in takes],
        "gives": parse_unit(gives).dimension,
        "tex": tex,
        "python": property(lambda _: _source(function)),
    }
    return type(f"numeric_{next(_serial)}", (sympy.Function,), attributes)


def _source(function: Callable[..., float]) -> str:
    """What defines the function in a solution's Python."""
    module, name = getattr(function, "__module__", ""), getattr(function, "__name__", "")
    if module and name.isidentifier() and not module.startswith("radgrader_exercise_"):
        return f"from {module} import {name}"
    try:
        source = textwrap.dedent(inspect.getsource(function)).strip()
    except (OSError, TypeError):
        source = ""
    return source if source.startswith("def ") else "looked_up = ...  # as the statement describes it"


def _reporting(function: Callable[..., float]) -> Callable[..., float]:
    code = getattr(function, "__code__", None)
    if code is None:  # built into Python
        return function

    def call(*arguments: float) -> float:
        try:
            result: float | None = function(*arguments)
        except (ArithmeticError, ValueError):
            raise  # it has no value here, as a formula may have none
        except Exception as error:  # an author's function may raise anything
            raise ExerciseError(located(error, Path(code.co_filename))) from error
        if result is None:
            raise ExerciseError(f"{code.co_filename}, line {code.co_firstlineno}: it returns nothing")
        return result

    return call


# Unlike sympy.root, this keeps the radicand in one piece, so that it prints as it was written.
root: Expr = type(
    "root", (sympy.Function,), {"_imp_": staticmethod(lambda x, n: math.pow(x, 1 / n)), "nargs": 2}
)
