"""Shares of a black body's emission by wavelength. Throughout, x = C2/(λT)."""

import math

from grader.radiation.blackbody import photon_energy_ratio
from grader.radiation.checks import UnphysicalError, checked_size, checked_wavelength

_NORMALISATION = 15 / math.pi**4
_SERIES_SWITCH = 3.0  # the x at which the two series take about the same time
_UNDERFLOW = 800.0  # beyond this x the share is below the smallest float
_NARROW = 0.25  # five Gauss points integrate a band this wide in x to rounding error

_GAUSS_LEGENDRE = [(0.0, 128 / 225)] + [
    (side * math.sqrt(5 - 2 * sign * math.sqrt(10 / 7)) / 3, (322 + 13 * sign * math.sqrt(70)) / 900)
    for side in (-1, 1)
    for sign in (-1, 1)
]


def fraction_below(wavelength: float, T: float) -> float:
    """Share of the emission of a black body at `T` in K that lies below `wavelength` in m.

        f = (15/π⁴) ∫ t³/(exp(t) − 1) dt, from C2/(λT) to ∞

    >>> round(fraction_below(1e-6, 5800), 4)
    0.7201
    """
    x = photon_energy_ratio(checked_wavelength("wavelength", wavelength), checked_size("T", T))
    return _shorter_share(x)


def band_fraction(low: float, high: float, T: float) -> float:
    """Share of the emission of a black body at `T` in K between wavelengths `low` and `high` in m.

        f = fraction_below(high, T) − fraction_below(low, T)

    `low` may be 0 and `high` may be `math.inf`.

    >>> round(band_fraction(1e-6, 2e-6, 5800), 4)
    0.2201
    """
    low, high, T = checked_wavelength("low", low), checked_wavelength("high", high), checked_size("T", T)
    if low > high:
        raise UnphysicalError(f"The band is reversed: low ({low} m) is above high ({high} m).")
    x_low, x_high = photon_energy_ratio(low, T), photon_energy_ratio(high, T)
    # The plain difference loses its digits in a narrow band, and where both shares are near 1.
    if x_high > 0 and x_low - x_high < _NARROW:
        return _narrow_share(x_high, x_low * ((high - low) / high))
    if x_low < _SERIES_SWITCH:
        return _longer_share(x_low) - _longer_share(x_high)
    return _shorter_share(x_high) - _shorter_share(x_low)


def _shorter_share(x: float) -> float:
    """Expands 1/(exp(t) − 1) in powers of exp(−t), and integrates term by term."""
    if x < _SERIES_SWITCH:
        return 1 - _longer_share(x)
    if x > _UNDERFLOW:
        return 0.0
    decay, total = math.exp(-x), 0.0
    for n in range(int(37 / x) + 1, 0, -1):  # exp(−37) is below rounding error
        y = n * x
        total = total * decay + (((y + 3) * y + 6) * y + 6) / (n * n * n * n)
    return _NORMALISATION * total * decay


def _power_series(terms: int) -> list[float]:
    """B_2k / ((2k)! (2k + 3)) for k = terms, ..., 0, where B are the Bernoulli numbers."""
    scaled = [1.0, 1 / 12]
    for k in range(2, terms + 1):
        scaled.append(-sum(scaled[j] * scaled[k - j] for j in range(1, k)) / (2 * k + 1))
    return [scaled[k] / (2 * k + 3) for k in range(terms, -1, -1)]


_POWER_SERIES = _power_series(24)


def _longer_share(x: float) -> float:
    """Expands t/(exp(t) − 1) in powers of t, and integrates term by term. For small x only."""
    square, total = x * x, 0.0
    for coefficient in _POWER_SERIES:
        total = total * square + coefficient
    return _NORMALISATION * x * square * (total - x / 8)


def _narrow_share(start: float, width: float) -> float:
    total = 0.0
    for node, weight in _GAUSS_LEGENDRE:
        t = start + width * (1 + node) / 2
        total += weight * (t * math.exp(-t / 3)) ** 3 / -math.expm1(-t)
    return _NORMALISATION * total * width / 2
