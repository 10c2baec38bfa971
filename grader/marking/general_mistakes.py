"""Mistakes that can happen in any exercise."""

from collections.abc import Iterator

from grader.marking.typed import Quantity
from grader.model.parts import Slot
from grader.model.units import ZERO_CELSIUS

_NEAR_TOLERANCES = 3


def general_mistake(slot: Slot, reading: Quantity, right: float) -> tuple[str, str] | None:
    """The name and the message of the first one whose undoing makes the answer right."""
    if right == 0:
        return None
    for name, undone, message in _undone(slot, reading):
        if slot.accepts(undone, right):
            return name, message
    if abs(reading.value - right) <= _NEAR_TOLERANCES * slot.tolerance * abs(right):
        return (
            "near miss",
            "This is close, but outside the tolerance. Check small terms, and keep more figures.",
        )
    return None


def _undone(slot: Slot, reading: Quantity) -> Iterator[tuple[str, float, str]]:
    value, unit = reading.value, slot.step.unit
    asked = f"A number without a unit is read in {unit.text}." if unit.text and not reading.has_unit else ""
    yield "sign", -value, "The size is right, but the sign is not. Check which direction counts as positive."
    if unit.is_absolute_temperature:
        yield "°C for K", value + ZERO_CELSIUS, f"This looks like a temperature in °C. {asked}".strip()
        yield "K for °C", value - ZERO_CELSIUS, f"This looks like 273 K added once too often. {asked}".strip()
    if unit.text in ("", "%"):
        yield "percent for fraction", value / 100, "This looks like a percentage. Write a fraction, or add %."
        yield (
            "fraction for percent",
            value * 100,
            "This is too small by a factor of 100: mind the percent sign.",
        )
    for factor, name in ((1e3, "1000"), (1e6, "a million")):
        for undone in (value * factor, value / factor):
            yield (
                f"factor {name}",
                undone,
                f"This is off by a factor of {name}. Check the units. {asked}".strip(),
            )
