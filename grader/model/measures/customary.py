"""US customary units, in which some exercises are set, solved and programmed."""

from functools import cache

from grader.model.measures.units import TEMPERATURE, Unit, make_dimension, parse_unit, registry

SYSTEM = "Btu, ft, h, lb and °R"
_TELLING = "foot inch yard mile Fahrenheit Rankine british_thermal pound gallon horsepower refrigeration"
# What takes the place of any unit of the same kind.
_BASES = {"K": {"°R": 1}, "kg": {"lb": 1}, "J": {"Btu": 1}, "W": {"Btu": 1, "h": -1}}
_ORDER = ("Btu", "lb", "h", "ft", "°R")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@cache
def is_customary(unit: Unit) -> bool:
    return any(word in name for name in unit.factors for word in _TELLING.split())


@cache
def customary(unit: Unit) -> Unit:
    """The same kind of unit in Btu, ft, h, lb and °R, which fit together in heat transfer."""
    if unit.dimension == TEMPERATURE:
        return parse_unit("°R" if unit.is_absolute_temperature else "Δ°R")
    if not unit.dimension:
        return unit.si
    powers = dict.fromkeys(_ORDER, 0.0)
    for name, power in unit.factors.items():
        for base, exponent in _bases_of(name).items():
            powers[base] = powers.get(base, 0) + power * exponent
    above, below = ([_raised(name, abs(n)) for name, n in powers.items() if side * n > 0] for side in (1, -1))
    under = f"/({' '.join(below)})" if below[1:] else f"/{below[0]}" if below else ""
    return parse_unit((" ".join(above) or "1") + under)


def _bases_of(name: str) -> dict[str, float]:
    dimension = make_dimension(registry().parse_units(name).dimensionality)
    for text, bases in _BASES.items():
        if parse_unit(text).dimension == dimension:
            return dict(bases)
    plain = {"[length]": "ft", "[time]": "h"}
    if dimension and all(base in plain for base, _ in dimension):
        return {plain[base]: float(power) for base, power in dimension}
    return {registry().get_symbol(name): 1}


def _raised(name: str, power: float) -> str:
    if power == 1:
        return name
    return name + (f"{power:g}".translate(_RAISED) if float(power).is_integer() else f"^{power:g}")
