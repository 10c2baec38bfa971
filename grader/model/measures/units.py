"""Units as an exercise writes them ("W/m²", "°C", "J/(kg K)"), reduced to SI by Pint."""

import re
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from grader.errors import ExerciseError
from grader.model.measures.everyday_units import Reduced, reduced
from grader.model.measures.numbers import SHOWN_FIGURES, number_tex

Dimension = tuple[tuple[str, Fraction], ...]
DIMENSIONLESS: Dimension = ()
TEMPERATURE: Dimension = (("[temperature]", Fraction(1)),)
ZERO_CELSIUS = 273.15

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_BASE_SYMBOLS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[temperature]": "K",
    "[current]": "A",
    "[substance]": "mol",
}
_TEX_SIGNS = {"°": r"{}^{\circ}", "%": r"\%", "µ": "μ", " ": r"\,", "·": r"\,", "*": r"\,"}
_FAMILIAR = (
    *("", "K", "m", "m²", "m³", "s", "kg", "W", "J", "N", "Pa", "W/m", "W/m²", "W/m³", "W/K", "K/s", "1/m"),
    *("1/m²", "m K", "kg/s", "J/K", "J/(kg K)", "W/(m K)", "W/(m² K)", "W/(m² K⁴)", "m/s", "m²/s", "m/s²"),
    *("kg/m³", "J/kg", "K/W", "m K/W", "m² K/W", "m³/s", "A", "V", "Ω", "Ω/m"),
)
_MORE_UNITS = (
    "@alias pound = lbm",
    "@alias pound_force_per_square_inch = psia",
    "gallon_per_minute = gallon / minute = gpm",
    "cubic_foot_per_minute = foot ** 3 / minute = cfm",
)
_HOW_TO_WRITE = (
    'Write units as in "W/(m² K)", "W/m^2" or "Btu/h·ft·°F", and "" for a pure number or for money'
)
# Set for a module whose units agree only if "m/s·kg" means kg·m/s, as it does to Pint.
LEFT_TO_RIGHT = ContextVar("LEFT_TO_RIGHT", default=False)


@dataclass(frozen=True)
class Unit:
    text: str
    factor: float
    offset: float
    dimension: Dimension
    is_absolute_temperature: bool

    def to_si(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def after(self, number: str) -> str:
        """A printed number with this unit."""
        return f"{number} {self.text}" if self.is_set_apart else number + self.text

    def beside(self, number: float, figures: int = SHOWN_FIGURES) -> str:
        """A number with this unit, in LaTeX."""
        return number_tex(number, figures) + (r"\," if self.is_set_apart else "") + self.tex

    @property
    def for_pint(self) -> str:
        return _for_pint(self.text)

    @property
    def _bracketed(self) -> str:
        is_loose = (
            re.search(r"/[^()]*[ ·⋅]", self.text) and _parsed(self.text, False).dimension == self.dimension
        )
        return self.for_pint if is_loose else self.text

    @property
    def is_set_apart(self) -> bool:
        return self.text not in ("", "°")

    @cached_property
    def tex(self) -> str:
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), self._bracketed)
        text = re.sub(r"^1/(\w+)(?:\^(\d))?$", lambda m: f"{m[1]}^-{m[2] or 1}", text)  # not "4 1/m"
        text = re.sub(r"(?:\^|\*\*)(-?[\d.]+)", r"^{\1}", text)
        text = re.sub(r"[^\W\d]+", lambda m: rf"\mathrm{{{m[0]}}}", text)
        return "".join(_TEX_SIGNS.get(sign, sign) for sign in text)

    @cached_property
    def si(self) -> "Unit":
        """The SI unit that a solver works in, named as a reader would expect."""
        if self.factor == 1 and self.offset == 0:
            return self
        if self.dimension == TEMPERATURE:
            return parse_unit("K" if self.is_absolute_temperature else "ΔK")
        if self.text in ("°", "deg"):
            return parse_unit("rad")
        if (named := name_dimension(self.dimension)) in _FAMILIAR:
            return parse_unit(named)
        # Factor by factor, "atm m" becomes "Pa m" and not "kg s^-2".
        powers = [(name_dimension(parse_unit(name).dimension), n) for name, n in self.factors.items()]
        if all(base.isalpha() for base, _ in powers):
            named = " ".join(base + ("" if n == 1 else f"^{n:g}") for base, n in powers)
        return parse_unit(named)

    @property
    def factors(self) -> dict[str, float]:
        """The powers of Pint's units in it."""
        return _reduced(self.for_pint).names


@cache
def registry() -> Any:
    import pint

    units: Any = pint.UnitRegistry()
    for definition in _MORE_UNITS:
        units.define(definition)
    return units


def reduced_by_pint(text: str) -> Reduced:
    unit = registry().parse_units(text)
    zero, one = (registry().Quantity(x, unit) for x in (0.0, 1.0))
    sizes = zero.to_base_units().magnitude, one.to_base_units().magnitude
    return Reduced(dict(one.unit_items()), dict(unit.dimensionality), *sizes)


@cache
def _reduced(text: str) -> Reduced:
    return reduced(text) or reduced_by_pint(text)


def make_dimension(powers: Mapping[str, Any]) -> Dimension:
    exact = {base: Fraction(float(power)).limit_denominator(100) for base, power in powers.items()}
    return tuple(sorted((base, power) for base, power in exact.items() if power))


def parse_unit(text: str) -> Unit:
    """An author's unit. "K" and "°C" are absolute temperatures; "ΔK" is a difference and prints as K."""
    return _parsed(text, LEFT_TO_RIGHT.get())


def _for_pint(text: str) -> str:
    """As on paper, all that follows the one slash of "Btu/h·ft²" is below the line."""
    return "degree" if text == "°" else re.sub(r"^([^/]*)/([^/()*]+)$", r"\1/(\2)", text)


@cache
def _parsed(text: str, left_to_right: bool) -> Unit:
    is_difference = text.startswith("Δ")
    shown = text.removeprefix("Δ").strip()
    # Pint would drop a garbled "²" without a word.
    if odd := re.search(r"[^\w\s/()*^.·⋅°%‰⁻-]", shown):
        advice = (
            _HOW_TO_WRITE
            if odd[0].isascii() or odd[0] in "€£"
            else f"If you did not type {odd[0]!r}, save the file as UTF-8"
        )
        raise ExerciseError(f"{text!r} is not a unit. {advice}")
    try:
        _, powers, zero, one = _reduced(shown if left_to_right and "/" in shown else _for_pint(shown))
    except Exception as error:  # Pint's parser raises many unrelated types
        raise ExerciseError(f"{text!r} is not a unit. {_HOW_TO_WRITE}") from error
    dimension = make_dimension(powers)
    offset = 0.0 if is_difference else float(f"{zero:.14g}")
    return Unit(
        shown,
        float(f"{one - zero:.13g}" if zero else one),
        offset,
        dimension,
        dimension == TEMPERATURE and not is_difference,
    )


def name_dimension(dimension: Dimension) -> str:
    """The familiar SI unit of a dimension, or else its base units."""
    for text in _FAMILIAR:
        if parse_unit(text).dimension == dimension:
            return text
    return " ".join(
        _BASE_SYMBOLS.get(base, base) + ("" if power == 1 else f"^{float(power):g}")
        for base, power in dimension
    )
