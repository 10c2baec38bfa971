"""What a black body emits into a vacuum."""

import math

from grader.radiation.checks import checked_size, checked_temperature, checked_wavelength

_PLANCK = 6.62607015e-34  # J s
_LIGHT_SPEED = 299792458.0  # m/s
_BOLTZMANN = 1.380649e-23  # J/K

SIGMA = 5.670374419e-8  # W/(m² K⁴)
C1 = 2 * math.pi * _PLANCK * _LIGHT_SPEED**2  # W m²
C2 = _PLANCK * _LIGHT_SPEED / _BOLTZMANN  # m K
WIEN = C2 / 4.965114231744276  # m K; the divisor solves x = 5(1 − exp(−x))


def emissive_power(T: float) -> float:
    """Total emissive power in W/m² of a black body at `T` in K.

        E = σT⁴

    >>> round(emissive_power(1000), 2)
    56703.74
    """
    return SIGMA * checked_temperature("T", T) ** 4


def planck(wavelength: float, T: float) -> float:
    """Spectral emissive power in W/m³ of a black body at `T` in K, at `wavelength` in m.

        E_λ = C1 / (λ⁵ (exp(C2/(λT)) − 1))

    Multiply by 1e-6 for W/(m² µm); divide by π for the spectral radiance.

    >>> round(planck(10e-6, 300) * 1e-6, 2)
    31.18
    """
    wavelength = checked_wavelength("wavelength", wavelength)
    x = photon_energy_ratio(wavelength, checked_temperature("T", T))
    if x in (0, math.inf):
        return 0.0
    # exp(x) and 1/λ⁵ can each overflow, so they meet before the fifth power is taken.
    root = math.exp(-x / 5) / wavelength
    return root**4 * (C1 * root / -math.expm1(-x))


def wien_peak(T: float) -> float:
    """Wavelength in m at which `planck` is largest for `T` in K, which must be above zero.

        λ_max = WIEN / T

    >>> round(wien_peak(5800) * 1e6, 4)
    0.4996
    """
    return WIEN / checked_size("T", T)


def photon_energy_ratio(wavelength: float, T: float) -> float:
    """x = C2/(λT), a photon's energy over kT; infinite where either argument is zero."""
    return C2 / wavelength / T if wavelength and T else math.inf
