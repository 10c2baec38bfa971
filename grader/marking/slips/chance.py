"""Whether a slip's value matches a student's more closely than chance would make some slip's match."""

from collections.abc import Sequence

from grader.marking.luck import DENSEST, centre_for, is_guessable, luck
from grader.marking.typed import Quantity
from grader.model.parts import Slot

# By whether an answer has three figures, four, or more: how often an arbitrary one may be blamed on a slip,
MOST_CHANCE = (0.1, 0.02, 0.01)
_ROUNDING = (6e-4, 2.5e-4, 1e-5)  # and how far rounding on the way moves a result, as a share of it.
_LEAST_SPREAD = 60  # kelvin
LOOSENESS = (1, 2, 3.5, 5)  # times that, where so few slips lie near the answer that there is chance to spare


class Chance:
    """Every slip that is tried uses up some of it."""

    def __init__(self, slot: Slot, reading: Quantity, right: float, unexplained: int) -> None:
        """Each earlier answer that is `unexplained` makes it likelier that this one is arbitrary too."""
        unit, self._value = slot.step.unit, reading.value
        coarseness = reading.grain / abs(reading.value - unit.offset or 1)
        self._fineness = 0 if coarseness > 9.9e-4 or slot.is_whole else 1 if coarseness > 9.9e-5 else 2
        self._most: float = MOST_CHANCE[self._fineness] / 3**unexplained
        self._half = (unit.factor if slot.is_whole else reading.grain) / 2 * (1 + 1e-9)
        self._share = _ROUNDING[self._fineness] * min(1, slot.tolerance / 0.01)
        # Wrong temperatures in °C crowd far more closely than a factor in kelvin allows for.
        self._zero = unit.offset - _LEAST_SPREAD if unit.offset else 0
        self._centre = centre_for(reading.value - self._zero, right - self._zero)
        self._reach = self._half + 4 * slot.margin(reading.value) + 0.1 * abs(reading.value - self._zero)
        self._tried: set[tuple[float, float]] = set()  # from the zero, each with its leniency
        self._sizes = 0.0  # the sum of their products

    def take(self, results: Sequence[float], leniency: float = 1) -> None:
        for result in results:
            if (
                is_guessable(size := result - self._zero, self._centre)
                and (size, leniency) not in self._tried
            ):
                self._tried.add((size, leniency))
                self._sizes += abs(size) * leniency

    def matches(self, results: Sequence[float], looseness: float = 1) -> bool:
        if not results or abs(self._value - results[0]) > self._reach:
            return False
        return any(abs(self._value - each) <= self._slack(each - self._zero, looseness) for each in results)

    def is_left(self, looseness: float = 1) -> bool:
        widths = 2 * (self._half * len(self._tried) + looseness * self._share * self._sizes)
        if DENSEST * widths <= self._most * abs(self._centre):
            return True  # however the windows lie
        windows = [
            (size - (slack := self._slack(size, max(looseness, leniency))), size + slack)
            for size, leniency in self._tried
        ]
        return luck(windows, self._centre) <= self._most

    def _slack(self, size: float, looseness: float) -> float:
        return self._half + looseness * self._share * abs(size)
