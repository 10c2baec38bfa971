"""The ways in which one formula can be got slightly wrong."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy

from grader.model.formulas.expressions import Expr, root
from grader.model.measures.customary import customary, is_customary
from grader.model.quantities import FRACTION, Constant, Given, Quantity

Put = Callable[[Expr], Expr]


class Rewrite(NamedTuple):
    kind: str  # as in Edit
    cost: float  # the lower, the likelier
    expr: Expr
    old: Expr
    new: Expr = None


def rewrites(expr: Expr, known: Mapping[str, Quantity]) -> Iterator[Rewrite]:
    """Those that keep to the formula's own symbols."""
    for node, put in _places(expr):
        if node.is_Add:
            yield from _of_sum(node, put)
        elif node.is_Mul:
            yield from _of_product(node, put)
            yield from _of_factor_pairs(node, put, known)
        elif node.is_Symbol and known[node.name].bounds == FRACTION:
            yield Rewrite("replaced", 1.6, put(1 - node), node, 1 - node)
        else:
            yield from _of_function(node, put)
    symbols = sorted(expr.free_symbols, key=str)
    for one, other in itertools.combinations(symbols, 2):
        if likeness(known[one.name], known[other.name]) == 2:
            yield Rewrite("exchanged", 1.2, replaced(expr, {one: other, other: one}), one, other)
    yield from _limits(expr, symbols, known)
    temperatures = [s for s in symbols if known[s.name].unit.is_absolute_temperature]
    if len(powers := [p for p in expr.atoms(sympy.Pow) if p.base in temperatures and p.exp == 4]) > 1:
        yield Rewrite("no fourth power", 1, replaced(expr, {power: power.base for power in powers}), None)
    if angles := sorted(expr.atoms(sympy.atan, sympy.asin, sympy.acos), key=str):
        yield Rewrite("degrees", 1, replaced(expr, {each: each * 180 / sympy.pi for each in angles}), None)
    for symbol in symbols:
        given = known[symbol.name]
        if isinstance(given, Given) and (unconverted := as_printed(given)) is not None:
            yield Rewrite("unconverted", 1.1, replaced(expr, {symbol: unconverted}), symbol)


def as_printed(given: Given) -> Expr:
    """What comes of using its printed number in the system's base units. None if that does no harm."""
    unit = given.unit
    base = customary(unit).factor if is_customary(unit) else 1
    if not unit.offset and math.isclose(unit.factor, base):
        return None
    return (sympy.Symbol(given.name) - unit.offset) / unit.factor * base


def substitutions(expr: Expr, known: Mapping[str, Quantity], others: Sequence[Quantity]) -> Iterator[Rewrite]:
    """Those that put in another quantity of the same dimension: in one place, or throughout."""
    places = [(node, put) for node, put in _places(expr) if node.is_Symbol]
    counts = Counter(node for node, _ in places)
    for other in others:
        new = sympy.Symbol(other.name)
        for node, count in counts.items():
            if alike := likeness(known[node.name], other):
                cost = 1.4 if alike == 2 else 2.6
                yield Rewrite("replaced", cost, replaced(expr, {node: new}), node, new)
                if other.bounds == FRACTION and alike == 1:
                    yield Rewrite("replaced", 2.4, replaced(expr, {node: 1 - new}), node, 1 - new)
                for put in (put for place, put in places if place == node and count > 1 and alike == 2):
                    yield Rewrite("replaced once", cost + 0.5, put(new), node, new)


def left_out_terms(expr: Expr) -> Iterator[Rewrite]:
    for node, put in _places(expr):
        for term in node.args if node.is_Add else ():
            if not term.is_number:
                yield Rewrite("left out", 1, put(_without(node, term)), _unsigned(term))


def likeness(one: Quantity, other: Quantity) -> int:
    """2 for the same letter, like T₁ and T₂; 1 for the same dimension; otherwise 0."""
    kinds = {(q.unit.dimension, q.unit.is_absolute_temperature, q.bounds == FRACTION) for q in (one, other)}
    if one is other or len(kinds) > 1 or isinstance(one, Constant):
        return 0
    return 2 if stem(one.name) == stem(other.name) or one.unit.dimension else 1


def stem(name: str) -> str:
    return re.split(r"[_\d]", name)[0]


def replaced(expr: Expr, by: Mapping[Expr, Expr]) -> Expr:
    """Like xreplace, but nothing is simplified, which is quicker and keeps what was written."""
    if expr in by or not expr.args:
        return by.get(expr, expr)
    return _rebuilt(expr, [replaced(argument, by) for argument in expr.args])


def _limits(expr: Expr, symbols: Sequence[Expr], known: Mapping[str, Quantity]) -> Iterator[Rewrite]:
    """A quantity, or all of one letter, forgotten wherever the formula has it."""
    counts = Counter(node for node, _ in _places(expr) if node.is_Symbol)
    for symbol in symbols:
        quantity = known[symbol.name]
        if quantity.bounds == FRACTION:
            yield Rewrite("as one", 1.05, replaced(expr, {symbol: sympy.S.One}), symbol)
        if counts[symbol] > 1 and not isinstance(quantity, Constant):
            yield Rewrite("as zero", 1.4, replaced(expr, {symbol: sympy.S.Zero}), symbol)
        alike = [other for other in symbols if likeness(quantity, known[other.name]) == 2]
        if len(alike) == 1 and symbol.name < alike[0].name and counts[symbol] > 1:
            both = replaced(expr, dict.fromkeys([symbol, *alike], sympy.S.One))
            yield Rewrite("both left out", 1.5, both, symbol, *alike)


def _of_sum(total: Expr, put: Put) -> Iterator[Rewrite]:
    for term in total.args:
        rest = _without(total, term)
        if term == 1 and rest.could_extract_minus_sign():
            yield Rewrite("replaced", 1, put(-rest), total, -rest)
        else:
            yield Rewrite("left out", 1 + term.is_number / 2, put(rest), _unsigned(term))
        flipped = sympy.Add(rest, sympy.Mul(-1, term, evaluate=False), evaluate=False)
        yield Rewrite("sign", 1.3 if _unsigned(term) != term else 1.7, put(flipped), _unsigned(term))
        for kind, factor in (("twice", sympy.S(2)), ("half", sympy.S.Half)) if not term.is_number else ():
            scaled = sympy.Add(rest, sympy.Mul(factor, term, evaluate=False), evaluate=False)
            yield Rewrite(kind, 1.95, put(scaled), _unsigned(term))
    sizes = [_unsigned(term) for term in total.args]
    if all(size.is_Pow and size.exp == sizes[0].exp and size.exp.is_Integer for size in sizes):
        bases = (
            size.base if size == term else -size.base for size, term in zip(sizes, total.args, strict=True)
        )
        joined = sympy.Pow(sympy.Add(*bases), sizes[0].exp)
        yield Rewrite("replaced", 1, put(joined), total, joined)


def _of_product(product: Expr, put: Put) -> Iterator[Rewrite]:
    for factor in product.args:
        rest = _without(product, factor)
        if factor.is_Number and factor < 0:
            rest, factor = sympy.Mul(-1, rest, evaluate=False), -factor
        if factor == 1:
            continue
        shown = factor.base**-factor.exp if factor.is_Pow and factor.exp.is_negative else factor
        yield Rewrite("left out", 1, put(rest), shown)
        inverted = sympy.Mul(rest, sympy.Pow(factor, -1, evaluate=False), evaluate=False)
        yield Rewrite("inverted", 2, put(inverted), shown)


def _of_factor_pairs(product: Expr, put: Put, known: Mapping[str, Quantity]) -> Iterator[Rewrite]:
    for one, other in itertools.permutations(product.args, 2):
        if not one.is_Symbol:
            continue
        rest = _without(product, one)
        below = other.base if other.is_Pow and other.exp == -1 else None
        if below is not None and below.is_Symbol and likeness(known[one.name], known[below.name]) == 2:
            flipped = sympy.Mul(
                below / one, *(f for f in rest.args if f != other and rest.is_Mul), evaluate=False
            )
            yield Rewrite("replaced", 1.1, put(flipped), one / below, below / one)
        for term in other.args if other.is_Add and known[one.name].bounds == FRACTION else ():
            partly = sympy.Add(term, sympy.Mul(one, _without(other, term), evaluate=False), evaluate=False)
            yield Rewrite("not applied", 1.45, put(replaced(rest, {other: partly})), one, _unsigned(term))


def _of_function(call: Expr, put: Put) -> Iterator[Rewrite]:
    others: list[tuple[float, Expr]] = []
    if call.is_Pow and call.exp.is_Number and abs(call.exp) != 1:
        sign, size = sympy.sign(call.exp), abs(call.exp)
        powers = {1: 1.1, 2: 1.9, 3: 1.9} if size.is_Integer else {1: 1.1, sympy.S.Half: 1.7}
        others = [(cost, call.base ** (sign * power)) for power, cost in powers.items() if power != size]
    elif call.is_Pow and call.exp == -1 and call.base.is_Add:
        others = [(1.2, call.base)]
    elif isinstance(call, root):
        others = [(1, call.args[0]), *((1.4, root(call.args[0], n)) for n in (2, 3) if n != call.args[1])]
        for factor, cost in (
            (sympy.S(2), 1.5),
            (sympy.S.Half, 1.5),
            (sympy.S(4), 1.9),
            (sympy.S(1) / 4, 1.9),
        ):
            others.append((cost, root(sympy.Mul(factor, call.args[0], evaluate=False), call.args[1])))
    elif isinstance(call, sympy.sin | sympy.cos):
        others = [(1, (sympy.cos if isinstance(call, sympy.sin) else sympy.sin)(*call.args))]
    elif isinstance(call, sympy.log):
        yield Rewrite("common logarithm", 1, put(call / sympy.log(10)), call)
    elif isinstance(call, sympy.exp):
        others = [(1.3, sympy.exp(-call.args[0])), (1.3, 1 - call)]
    elif isinstance(call, sympy.Piecewise):
        others = [(0.8, value) for value, _ in call.args]
    for cost, other in others:
        yield Rewrite("replaced", cost, put(other), call, other)


def _places(expr: Expr, put: Put = lambda new: new) -> Iterator[tuple[Expr, Put]]:
    """Each piece of a formula, with the function that gives the whole with something else in its place."""
    if isinstance(expr, sympy.Expr):
        yield expr, put
    if isinstance(expr, sympy.Rel):
        return
    for i, argument in enumerate(expr.args):

        def inner(new: Expr, i: int = i) -> Expr:
            return put(_rebuilt(expr, [*expr.args[:i], new, *expr.args[i + 1 :]]))

        if argument.free_symbols and isinstance(argument, sympy.Expr | sympy.Tuple):
            yield from _places(argument, inner)


def _rebuilt(like: Expr, arguments: Sequence[Expr]) -> Expr:
    if like.is_Add or like.is_Mul or like.is_Pow:
        return like.func(*arguments, evaluate=False)
    return like.func(*arguments)


def _without(whole: Expr, piece: Expr) -> Expr:
    index = whole.args.index(piece)
    return whole.func(*whole.args[:index], *whole.args[index + 1 :], evaluate=False)


def _unsigned(term: Expr) -> Expr:
    return -term if term.as_coeff_Mul()[0] < 0 else term
