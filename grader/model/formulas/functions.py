"""A SymPy expression as a Python function of named values."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from operator import itemgetter
from typing import Any

import sympy

Expr = Any  # SymPy ships no types
Function = Callable[[Mapping[str, float]], float]


def _real(result: Any) -> float:
    return math.nan if result is None or isinstance(result, complex) else float(result)


def _bessel(kind: str, order: float, x: float) -> float:
    from scipy import special

    return float(getattr(special, f"{kind}v")(order, x))


_BESSEL = {f"bessel{kind}": partial(_bessel, kind) for kind in "jyik"}
_scope: dict[str, Any] = {"nan": math.nan, "inf": math.inf, "pow": math.pow, "real": _real}


def lambdified(expr: Expr) -> Function:
    """As SymPy evaluates it. It may raise where there is no real value."""
    symbols = sorted(expr.free_symbols, key=lambda symbol: symbol.name)
    names = [symbol.name for symbol in symbols]
    # Neutral argument names, so that a given called "e" or "gamma" cannot shadow a function.
    arguments = [sympy.Symbol(f"_{i}") for i in range(len(symbols))]
    body = expr.xreplace(dict(zip(symbols, arguments, strict=True)))
    function: Callable[..., Any] = sympy.lambdify(arguments, body, [_BESSEL, "math"], docstring_limit=0)
    if len(names) < 2:
        return lambda values: _real(function(*[values[name] for name in names]))
    picked = itemgetter(*names)
    return lambda values: _real(function(*picked(values)))


def bare_function(expr: Expr) -> Function:
    """Far quicker to make and to call, and the same but for the last digit."""
    return _compiled(_source(expr))


def largest_of(exprs: Iterable[Expr]) -> Function:
    """The greatest magnitude among them."""
    return _compiled(f"max(0.0, {', '.join(f'abs({_source(expr)})' for expr in exprs)})")


@cache
def _compiled(source: str) -> Function:
    # Only the exercise's own names and numbers go into this text, and never a student's.
    function: Function = eval(f"lambda v: {source}", _scope)
    return function


@cache
def _source(expr: Expr) -> str:
    if expr.is_Symbol:
        return f"v[{expr.name!r}]"
    if expr.is_Atom:
        return f"({float(expr)!r})" if expr.is_real else "nan"
    if expr.is_Add:
        return f"({' + '.join(map(_source, expr.args))})"
    if expr.is_Mul:
        above = [_source(factor) for factor in expr.args if not _is_divisor(factor)] or ["1.0"]
        below = [_source(factor.base) for factor in expr.args if _is_divisor(factor)]
        return f"({' / '.join([' * '.join(above), *below])})"
    if expr.is_Pow:
        base, exponent = map(_source, expr.args)
        return f"({base} ** {exponent})" if expr.exp.is_Integer else f"pow({base}, {exponent})"
    if function := getattr(expr, "_imp_", None) or getattr(math, type(expr).__name__, None):
        return f"real({_named(function)}({', '.join(map(_source, expr.args))}))"
    return f"{_named(lambdified(expr))}(v)"


def _is_divisor(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Integer and factor.exp.p == -1)


def _named(function: Callable[..., float]) -> str:
    _scope[name := f"f{id(function)}"] = function
    return name
