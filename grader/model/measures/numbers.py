"""Rounding and printing numbers."""

import math

SHOWN_FIGURES = 5
EXACT_FIGURES = 10  # enough for any given, and few enough to hide conversion noise


def round_to(value: float, figures: int) -> float:
    return float(f"{value:.{figures - 1}e}") if math.isfinite(value) else value


def last_digit(value: float, figures: int) -> float:
    """What one unit in the last of so many significant figures is worth."""
    return 10.0 ** (int(f"{value:e}".partition("e")[2]) + 1 - figures)


def figures_of(value: float) -> int:
    """How many significant figures it was written with, taking three for the fewest."""
    digits = f"{abs(value):.14e}".partition("e")[0].replace(".", "")
    return max(3, len(digits.rstrip("0")))


def number_text(value: float, figures: int = SHOWN_FIGURES) -> str:
    """Plain digits from 0.0001 up to a million, and exponent form beyond."""
    value = round_to(value, figures) + 0.0
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return f"{value:.{max(figures, 6)}g}"
    mantissa, _, exponent = f"{value:.{figures - 1}e}".partition("e")
    return f"{float(mantissa):.{figures}g}e{int(exponent)}" if exponent else mantissa


def number_tex(value: float, figures: int = SHOWN_FIGURES) -> str:
    mantissa, _, exponent = number_text(value, figures).partition("e")
    return rf"{mantissa} \times 10^{{{exponent}}}" if exponent else mantissa


def round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, 20, …"""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= value)
