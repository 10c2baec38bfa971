"""What one word of a unit can mean. Pint is asked only whether it knows a name, and parses only its own."""

from functools import cache, lru_cache
from typing import NamedTuple

from grader.errors import ExerciseError
from grader.marking.typed.limits import MAX_WORD_LENGTH
from grader.marking.typed.unit_spelling import in_latin, is_degree, spelled_out
from grader.model.measures.units import TEMPERATURE, Unit, parse_unit, registry


class NamedUnit(NamedTuple):
    symbol: str
    unit: Unit

    @property
    def is_familiar(self) -> bool:
        return self.symbol in _FAMILIAR


class Meaning(NamedTuple):
    doubt: int
    units: tuple[NamedUnit, ...]  # several where symbols are run together, as in kgK


AS_WRITTEN, RUN_TOGETHER, OTHER_CASE = 0, 1, 100

# Where students and Pint disagree, or Pint has no entry. Keys are in lower case.
_EVERYDAY = {
    **dict.fromkeys(("c", "°c", "oc", "degc", "celsius", "centigrade"), ("degC",)),
    **dict.fromkeys(("f", "°f", "degf", "fahrenheit"), ("degF",)),
    **dict.fromkeys(("k", "°k", "degk"), ("kelvin",)),
    **dict.fromkeys(("hr", "hrs", "std"), ("hour",)),
    **dict.fromkeys(("sec", "secs", "sek", "seg", "sn"), ("second",)),
    **dict.fromkeys(("mins",), ("minute",)),
    **dict.fromkeys(("day", "tag", "día", "dia", "jour"), ("day",)),
    **dict.fromkeys(("str", "ster"), ("steradian",)),
    **dict.fromkeys(("btu", "btus"), ("Btu",)),
    **dict.fromkeys(("lbm", "lbs"), ("pound",)),
    "kbtu": ("kBtu",),
    "mmbtu": ("MBtu",),
    "‰": ("permille",),
    **dict.fromkeys(("%", "pct"), ("percent",)),
    **dict.fromkeys(("r", "°r", "degr", "°ra"), ("degR",)),
    **dict.fromkeys(("micron", "microns"), ("micrometer",)),
    "δk": ("kelvin",),
}
_PREFIXES = ("", "n", "μ", "u", "m", "c", "k", "M", "G")
_COMMON = (
    *(prefix + symbol for symbol in ("W", "J", "m", "g", "s", "Wh", "Pa", "N") for prefix in _PREFIXES),
    *("K", "h", "hr", "min", "sec", "sr", "rad", "bar", "Btu", "ft"),
)
# Pint knows thousands of names, many of them ordinary words. Only these are surely meant as units.
_FAMILIAR = frozenset(
    (
        *(symbol.replace("μ", "µ") for symbol in _COMMON),
        *_COMMON,
        *(
            "°C",
            "°F",
            "°R",
            "Δ°C",
            "Δ°F",
            "°",
            "%",
            "mK",
            "V",
            "kBtu",
            "MBtu",
            "in",
            "lb",
            "lbf",
            "hp",
            "kcal",
        ),
    )
)
_JOINABLE = (
    *("W", "kW", "MW", "J", "kJ", "N", "Pa", "m", "cm", "mm", "μm", "um", "nm"),
    *("K", "C", "kg", "g", "s", "h", "sr"),
    *("hr", "ft", "F", "R", "lb"),
)


@lru_cache(maxsize=4096)
def meanings(word: str) -> tuple[Meaning, ...]:
    """Likeliest first; empty if the word is no unit."""
    if len(word) > MAX_WORD_LENGTH:
        return ()
    word = in_latin(word)
    found = [Meaning(AS_WRITTEN, (unit,)) for unit in _as_written(word)]
    found += _run_together(word)
    spellings = [symbol for symbol in _COMMON if symbol.lower() == word.lower()]
    if len(word) > 2 and word[-1] == "s" and word[:-1] in _COMMON:  # a plural, such as kgs
        spellings.append(word[:-1])
    if len(word) > 3:  # a name such as Watt, which carries no meaning in its case
        spellings.append(word.lower())
    found += [Meaning(OTHER_CASE, (unit,)) for spelling in spellings for unit in _as_written(spelling)]
    if not found and (name := spelled_out(word)) and (unit := _named(name)):
        found.append(Meaning(OTHER_CASE, (unit,)))
    distinct: dict[tuple[NamedUnit, ...], Meaning] = {}
    for meaning in sorted(found, key=lambda meaning: meaning.doubt):
        distinct.setdefault(meaning.units, meaning)
    return tuple(distinct.values())


def _as_written(word: str) -> list[NamedUnit]:
    names = ["degree", "degC"] if is_degree(word) else list(_EVERYDAY.get(word.lower(), ()))
    if not names or word in ("C", "F"):
        names += [prefix + name for prefix, name, _ in registry().parse_unit_name(word)[:1]]
    return [unit for name in names if (unit := _named(name))]


@cache
def _named(pint_name: str) -> NamedUnit | None:
    try:
        unit = parse_unit(pint_name)
    except ExerciseError:  # a prefix on a scale such as Celsius
        return None
    if unit.offset and unit.dimension != TEMPERATURE:  # decibels and their kin are no multiples
        return None
    symbol = registry().get_symbol(pint_name)
    return NamedUnit("°" if symbol == "deg" else symbol, unit)


def _run_together(word: str) -> list[Meaning]:
    found = []
    for cut in range(1, min(len(word), 3)):
        for first_doubt, first in _joinable(word[:cut]):
            for second_doubt, second in _joinable(word[cut:]):
                if first.unit.dimension != second.unit.dimension:  # mm is never m·m
                    found.append(Meaning(RUN_TOGETHER + first_doubt + second_doubt, (first, second)))
    return found


def _joinable(piece: str) -> list[tuple[int, NamedUnit]]:
    return [
        (AS_WRITTEN if symbol == piece else OTHER_CASE, _as_written(symbol)[0])
        for symbol in _JOINABLE
        if symbol.lower() == piece.lower() and piece != "c"
    ]
