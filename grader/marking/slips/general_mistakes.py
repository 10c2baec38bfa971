"""Mistakes in writing a result down, which can happen in any exercise."""

from collections.abc import Callable, Iterator

from grader.marking.typed import Quantity
from grader.model.parts import Slot


def general_mistakes(slot: Slot, reading: Quantity) -> Iterator[tuple[str, Callable[[float], float], str]]:
    """Each with its name, what it makes of the right value, and its message."""
    unit = slot.step.unit
    asked = f" A number without a unit is read in {unit.text}." if unit.text and not reading.has_unit else ""
    yield (
        "sign",
        lambda x: -x,
        "The size is right, but the sign is not. Check which direction counts as positive.",
    )
    if unit.is_absolute_temperature:
        is_celsius = unit.factor == 1
        scale, absolute, zero = ("°C", "K", 273.15) if is_celsius else ("°F", "°R", 459.67 * unit.factor)
        yield (
            f"{scale} for {absolute}",
            lambda x: x - zero,
            f"This looks like a temperature in {scale}.{asked}",
        )
        added = f"{zero / unit.factor:.0f} {absolute}"
        yield (
            f"{absolute} for {scale}",
            lambda x: x + zero,
            f"This looks like {added} added once too often.{asked}",
        )
    if unit.text in ("", "%"):
        yield (
            "percent for fraction",
            lambda x: 100 * x,
            "This looks like a percentage. Write a fraction, or add %.",
        )
        yield (
            "fraction for percent",
            lambda x: x / 100,
            "This is too small by a factor of 100: mind the percent sign.",
        )
    for factor, name in ((1e3, "1000"), (1e6, "a million")):
        for scaled in (factor.__mul__, factor.__rtruediv__):
            yield f"factor {name}", scaled, f"This is off by a factor of {name}. Check the units.{asked}"
    if unit.factor != 1 and not unit.offset and not reading.has_unit:
        yield "SI value", unit.to_si, f"This looks like the value in {unit.si.text}.{asked}"
