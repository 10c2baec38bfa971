"""A typed unit, read in the light of the unit asked for."""

import math
import re
from functools import cache, lru_cache
from itertools import islice, product

from grader.marking.typed.errors import Unreadable, WrongDimension, quote
from grader.marking.typed.limits import MAX_UNIT_READINGS
from grader.marking.typed.unit_names import AS_WRITTEN, OTHER_CASE, Meaning, NamedUnit, meanings
from grader.marking.typed.unit_spelling import is_degree
from grader.marking.typed.unit_syntax import Factor, unit_factors
from grader.model.measures.units import DIMENSIONLESS, Dimension, Unit, parse_unit

Powers = list[tuple[NamedUnit, float]]

_ANGLES = ("°", "deg", "degree", "rad", "radian", "mrad")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_KINDS = {
    "": "a pure number",
    "K": "a temperature",
    "m": "a length",
    "m²": "an area",
    "m³": "a volume",
    "s": "a time",
    "kg": "a mass",
    "W": "a power",
    "J": "an energy",
    "N": "a force",
    "Pa": "a pressure",
    "m/s": "a speed",
    "W/m": "a power per length",
    "W/m²": "a heat flux",
    "W/m³": "a power per volume",
    "W/K": "a thermal conductance",
    "K/W": "a thermal resistance",
    "K/s": "a rate of temperature change",
    "1/m": "an inverse length",
    "1/m²": "an inverse area",
    "kg/s": "a mass flow",
    "J/K": "a heat capacity",
    "J/(kg K)": "a specific heat capacity",
    "W/(m K)": "a thermal conductivity",
    "W/(m² K)": "a heat transfer coefficient",
}


@lru_cache(maxsize=4096)
def read_unit(text: str, asked: Unit) -> Unit:
    """The least doubtful reading that has the dimension asked for."""
    text = _in_context(text, asked)
    readings = _readings(text)
    fitting = [(doubt, powers) for doubt, powers in readings if _fits(powers, asked)]
    if not fitting:
        if not is_familiar(text):
            raise Unreadable(f"{quote(text)} is not a unit of what is asked for.")
        raise _wrong_dimension(readings[0][1], asked)
    least_doubt, powers = fitting[0]
    factor = _factor(powers)
    for doubt, rival in fitting[1:]:
        if OTHER_CASE <= doubt == least_doubt and not math.isclose(_factor(rival), factor):
            raise Unreadable(f"{quote(text)} could be {_write(powers)} or {_write(rival)}: mind the case.")
    # Inside a compound unit, or where a difference is asked for, a degree is only a step.
    is_scale = asked.is_absolute_temperature and len(powers) == 1
    offset = powers[0][0].unit.offset if is_scale else 0.0
    return Unit(_write(powers), factor, offset, asked.dimension, asked.is_absolute_temperature)


@lru_cache(maxsize=4096)
def is_familiar(text: str) -> bool:
    """Whether it is surely meant as a unit, of whatever kind."""
    try:
        words = [factor.word for factor in unit_factors(text, product_stays_below=True) if factor.word != "1"]
    except Unreadable:
        return False
    return all(any(all(u.is_familiar for u in meaning.units) for meaning in meanings(word)) for word in words)


def is_coherent(text: str) -> bool:
    """Whether it is a familiar unit that leaves a value in SI as it is."""
    if not is_familiar(text):
        return False
    powers = _readings(text)[0][1]
    return all(named.unit.offset == 0 and named.unit.factor == 1 for named, _ in powers)


def _in_context(text: str, asked: Unit) -> str:
    """Spelt out, where only the unit asked for says what is meant."""
    if asked.is_absolute_temperature and asked.offset and is_degree(text):
        return asked.text
    if text.islower() and text == asked.text.lower() and asked.text in ("mW", "MW", "mJ", "MJ"):
        return asked.text
    if asked.dimension == parse_unit("s").dimension:
        return {"m": "min", "mn": "min", "'": "min", '"': "s", "''": "s"}.get(text, text)
    if "ft" in asked.text:
        text = re.sub("unit area", "ft^2", re.sub("unit (?:length|depth)", "ft", text))
    return {"'": "ft", '"': "inch", "''": "inch"}.get(text, text)


def _readings(text: str) -> list[tuple[int, Powers]]:
    groupings = [unit_factors(text, product_stays_below=True)]
    if (strict := unit_factors(text, product_stays_below=False)) not in groupings:
        groupings.append(strict)
    readings = []
    for grouping in groupings:
        factors = [factor for factor in grouping if factor.word != "1"]
        for choice in islice(product(*map(_meanings_of, factors)), MAX_UNIT_READINGS):
            powers: Powers = []
            for factor, (_, (*leading, last)) in zip(factors, choice, strict=True):
                powers += [(unit, factor.power) for unit in leading]
                powers.append((last, factor.power * factor.last_power))
            readings.append((sum(meaning.doubt for meaning in choice), powers))
    return sorted(readings, key=lambda reading: reading[0])


def _meanings_of(factor: Factor) -> tuple[Meaning, ...]:
    if factor.word.isdecimal():
        number = Unit(factor.word, float(factor.word), 0.0, DIMENSIONLESS, False)
        return (Meaning(AS_WRITTEN, (NamedUnit(factor.word, number),)),)
    if found := meanings(factor.word):
        return found
    raise Unreadable(f"{quote(factor.word)} is not a unit.")


def _has_dimension(powers: Powers, dimension: Dimension) -> bool:
    balance = {base: -power.numerator / power.denominator for base, power in dimension}
    for named, exponent in powers:
        for base, power in named.unit.dimension:
            balance[base] = balance.get(base, 0.0) + exponent * power.numerator / power.denominator
    return all(abs(rest) < 1e-9 for rest in balance.values())


def _is_angle(powers: Powers) -> bool:
    return len(powers) == 1 and powers[0][0].symbol in _ANGLES and powers[0][1] == 1


def _fits(powers: Powers, asked: Unit) -> bool:
    # To Pint an angle is a pure number, but 14° is no view factor and 61 % no angle.
    if asked.dimension == DIMENSIONLESS and _is_angle(powers) != (asked.text in _ANGLES):
        return False
    return _has_dimension(powers, asked.dimension)


def _factor(powers: Powers) -> float:
    try:
        factor = math.prod(math.pow(named.unit.factor, power) for named, power in powers)
    except (OverflowError, ValueError):
        factor = math.nan
    if not 0 < factor < math.inf:
        raise Unreadable("The size of the unit is out of range.")
    return factor


def _write(powers: Powers) -> str:
    def raised(symbol: str, power: float) -> str:
        if power % 1:
            return f"{symbol}^{power:g}"
        return symbol if power == 1 else symbol + f"{power:g}".translate(_SUPERSCRIPTS)

    above = " ".join(raised(named.symbol, power) for named, power in powers if power > 0)
    below = [raised(named.symbol, -power) for named, power in powers if power < 0]
    if not below:
        return above
    return f"{above or 1}/" + (below[0] if len(below) == 1 else f"({' '.join(below)})")


@cache
def _kinds() -> dict[Dimension, str]:
    return {parse_unit(text).dimension: kind for text, kind in _KINDS.items()}


def _wrong_dimension(powers: Powers, asked: Unit) -> WrongDimension:
    kinds = (kind for dimension, kind in _kinds().items() if _has_dimension(powers, dimension))
    typed = "an angle" if _is_angle(powers) else next(kinds, "a different kind of quantity")
    wanted = "an angle" if asked.text in _ANGLES else _kinds().get(asked.dimension)
    wanted = "a solid angle" if asked.text == "sr" else wanted
    if asked.text:
        wanted = f"{wanted} ({asked.text})" if wanted else f"a value in {asked.text}"
    return WrongDimension(f"{_write(powers) or 'The answer'} is {typed}, but {wanted} is asked for.")
