"""The units of most exercises, read without Pint, which takes a third of a second to start.

The tests hold each of them to Pint's own figures.
"""

import re
from collections import Counter
from typing import NamedTuple

_BASES = ("[mass]", "[length]", "[time]", "[temperature]", "[current]")
# By symbol: Pint's name, its size in SI, and its powers of the bases.
SYMBOLS: dict[str, tuple[str, float, tuple[int, ...]]] = {
    "kg": ("kilogram", 1, (1,)),
    "m": ("meter", 1, (0, 1)),
    "cm": ("centimeter", 1e-2, (0, 1)),
    "mm": ("millimeter", 1e-3, (0, 1)),
    "µm": ("micrometer", 1e-6, (0, 1)),
    "s": ("second", 1, (0, 0, 1)),
    "K": ("kelvin", 1, (0, 0, 0, 1)),
    "N": ("newton", 1, (1, 1, -2)),
    "Pa": ("pascal", 1, (1, -1, -2)),
    "J": ("joule", 1, (1, 2, -2)),
    "W": ("watt", 1, (1, 2, -3)),
    "kW": ("kilowatt", 1e3, (1, 2, -3)),
    "A": ("ampere", 1, (0, 0, 0, 0, 1)),
    "V": ("volt", 1, (1, 2, -3, 0, -1)),
    "Ω": ("ohm", 1, (1, 2, -3, 0, -2)),
    "rad": ("radian", 1, ()),
    "sr": ("steradian", 1, ()),
}
_POWERS = {"": 1, "²": 2, "³": 3, "⁴": 4, "⁻¹": -1, "⁻²": -2}
_FRACTION = re.compile(r"([^/()]+)(?:/(?:([^/() ]+)|\(([^/()]+)\)))?")


class Reduced(NamedTuple):
    names: dict[str, float]  # the powers of Pint's units in it
    dimension: dict[str, float]
    zero: float  # in SI, as is one
    one: float


ALONE = {
    "": Reduced({}, {}, 0, 1),
    "°C": Reduced({"degree_Celsius": 1}, {"[temperature]": 1}, 273.15, 274.15),
    "degree": Reduced({"degree": 1}, {}, 0, 0.017453292519943295),
}


def reduced(text: str) -> Reduced | None:
    """None for what only Pint can read."""
    if text in ALONE or not (fraction := _FRACTION.fullmatch(text)):
        return ALONE.get(text)
    above = [] if fraction[1] == "1" else fraction[1].split()
    below = (fraction[2] or fraction[3] or "").split()
    names, dimension, sizes = dict[str, float](), Counter[str](), []
    for side, word in (*((1, word) for word in above), *((-1, word) for word in below)):
        symbol = word.rstrip("".join(_POWERS))
        if symbol not in SYMBOLS or word.removeprefix(symbol) not in _POWERS or SYMBOLS[symbol][0] in names:
            return None
        (name, size, bases), power = SYMBOLS[symbol], side * _POWERS[word.removeprefix(symbol)]
        names[name] = power
        dimension.update({base: power * each for base, each in zip(_BASES, bases, strict=False)})
        sizes += [size**power] * (size != 1)
    # Pint's last digit depends on the order in which it multiplies.
    return Reduced(names, dict(dimension), 0, sizes[0] if sizes else 1) if names and not sizes[1:] else None
