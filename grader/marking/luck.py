"""How much of a guesser's range the values that would be accepted take up."""

import math
from collections.abc import Iterable

Window = tuple[float, float]

GUESSING = 1.5  # a guess lies within this factor of the right value
DENSEST = GUESSING / (2 * math.log(GUESSING))  # the most luck in a window as wide as the centre is large


def luck(windows: Iterable[Window], centre: float) -> float:
    """The chance that a guess around `centre` hits a window, be it spread evenly or by ratio."""
    if not centre:
        return 0.0
    even = by_ratio = 0.0
    reached = 1 / GUESSING
    shares = [(low / centre, high / centre) for low, high in windows]
    for low, high in sorted([share if share[0] < share[1] else share[::-1] for share in shares]):
        low, high = low if low > reached else reached, high if high < GUESSING else GUESSING
        if high > low:
            even, by_ratio, reached = even + high - low, by_ratio + math.log(high / low), high
    return max(even / (GUESSING - 1 / GUESSING), by_ratio / (2 * math.log(GUESSING)))


def centre_for(value: float, right: float) -> float:
    """What a guesser who wrote this value would have aimed at."""
    return right if right and 1 / GUESSING <= value / right <= GUESSING else value


def is_guessable(value: float, centre: float) -> bool:
    """Whether a window round this value may reach into a guesser's range."""
    return bool(centre) and 0.6 < value / centre < 1.6


class Budget:
    """The luck that windows may take up together. Each is `widened` by so much on either side."""

    def __init__(self, centre: float, most: float, widened: float = 0) -> None:
        self._centre, self._most, self._widened = centre, most, widened
        self._windows: list[Window] = []

    def spend(self, windows: Iterable[Window]) -> bool:
        """Whether there was enough left."""
        self._windows += [(low - self._widened, high + self._widened) for low, high in windows]
        return luck(self._windows, self._centre) <= self._most
