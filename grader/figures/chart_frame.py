"""The scales, grid and axis labels of a chart."""

import math
from typing import NamedTuple

from grader.figures import svg

_GRID = "#e2e2e2"
_TOP = 12
_PLOT_HEIGHT = 190


class Scale(NamedTuple):
    low: float
    high: float
    ticks: list[tuple[float, str]]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def round_step(span: float, most: int) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that covers a span in `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * k for k in (1, 2, 5, 10) if power * k * most >= span * (1 - 1e-9))


def scale_for(low: float, high: float, *, widen: bool = False, smallest_step: float = 0) -> Scale:
    """A scale with ticks at round numbers; with `widen` it also ends on them."""
    if high - low <= max(abs(low), abs(high), 1e-200) * 1e-9:
        spread = abs(low) / 10 if abs(low) > 1e-200 else 1
        low, high = low - spread, high + spread
    step = max(round_step(high - low, 6), smallest_step)
    if widen:
        low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    values = [i * step for i in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)]
    return Scale(low, high, [(value, _tick_text(value, step, max(-low, high))) for value in values])


def _tick_text(value: float, step: float, largest: float) -> str:
    last_place = math.floor(math.log10(step) + 1e-9)
    if 1e-3 <= largest < 1e6:
        written = f"{value:.{max(0, -last_place)}f}"
    else:
        mantissa, exponent = f"{value:.{max(0, math.floor(math.log10(largest)) - last_place)}e}".split("e")
        written = f"{mantissa}e{int(exponent)}" if value else "0"
    return written.replace("-", "−")


class Frame:
    def __init__(self, x: Scale, y: Scale, numbered: bool = True) -> None:
        self._x, self._y, self._numbered = x, y, numbered
        self.left = 26 + (_widest(y) + 6 if numbered else 0)
        self.right = svg.WIDTH - 8 - (_widest(x) / 2 if numbered else 0)
        self.bottom = _TOP + _PLOT_HEIGHT
        self.height = self.bottom + (46 if numbered else 28)

    def across(self, x: float) -> float:
        return self.left + self._x.share(x) * (self.right - self.left)

    def down(self, y: float) -> float:
        return self.bottom - self._y.share(y) * _PLOT_HEIGHT

    def draw(self, x_label: str, y_label: str) -> list[str]:
        parts = self._numbers() if self._numbered else []
        return [
            *parts,
            svg.rule(self.left, _TOP, self.left, self.bottom),
            svg.rule(self.left, self.bottom, self.right, self.bottom),
            svg.text(
                (self.left + self.right) / 2, self.height - 8, x_label, "middle", self.right - self.left
            ),
            svg.text(16, _TOP + _PLOT_HEIGHT / 2, y_label, "middle", _PLOT_HEIGHT + 2 * _TOP, upright=True),
        ]

    def _numbers(self) -> list[str]:
        parts = []
        for value, written in self._y.ticks:
            y = self.down(value)
            parts += [
                svg.rule(self.left, y, self.right, y, _GRID),
                svg.text(self.left - 6, y + 4, written, "end"),
            ]
        every = math.ceil((_widest(self._x) + 8) * len(self._x.ticks) / (self.right - self.left))
        for value, written in self._x.ticks[::every]:
            x = self.across(value)
            parts += [
                svg.rule(x, self.bottom, x, self.bottom + 4),
                svg.text(x, self.bottom + 18, written, "middle"),
            ]
        return parts


def _widest(scale: Scale) -> float:
    return max(len(written) for _, written in scale.ticks) * svg.CHARACTER_WIDTH
