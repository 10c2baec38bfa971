"""Argument checks. Each returns a plain float, and is written so that NaN fails it."""

from grader.errors import RadgraderError

# Far beyond any real problem, and near enough that no formula here can overflow.
SMALLEST = 1e-30
LARGEST = 1e30

# How far view factors may miss summation and reciprocity.
VIEW_FACTOR_TOLERANCE = 1e-6


class UnphysicalError(RadgraderError, ValueError):
    """Arguments that describe no physical situation."""


def checked_temperature(name: str, value: float) -> float:
    if not 0 <= value <= LARGEST:
        raise UnphysicalError(f"{name} must be an absolute temperature, 0 to {LARGEST:g} K, not {value}.")
    return float(value)


def checked_wavelength(name: str, value: float) -> float:
    if not value >= 0:
        raise UnphysicalError(f"{name} must be 0 m or more, not {value}.")
    return float(value)


def checked_size(name: str, value: float) -> float:
    if not SMALLEST <= value <= LARGEST:
        raise UnphysicalError(f"{name} must be positive, from {SMALLEST:g} to {LARGEST:g}, not {value}.")
    return float(value)


def checked_fraction(name: str, value: float, slack: float = 0.0) -> float:
    if not -slack <= value <= 1 + slack:
        raise UnphysicalError(f"{name} must be between 0 and 1, not {value}.")
    return min(max(0.0, float(value)), 1.0)


def checked_view_factor(name: str, value: float) -> float:
    # One found by summation, as 1 − a − b, can be a rounding error out of range.
    return checked_fraction(name, value, VIEW_FACTOR_TOLERANCE)
