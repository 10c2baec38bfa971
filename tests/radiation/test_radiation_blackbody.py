import math
from itertools import pairwise

import ht
import mpmath
import numpy as np
import pytest
from scipy import constants
from scipy.integrate import quad

from grader.radiation import (
    C1,
    C2,
    SIGMA,
    WIEN,
    band_fraction,
    emissive_power,
    fraction_below,
    planck,
    wien_peak,
)


def close(expected, rel):
    return pytest.approx(float(expected), rel=rel, abs=0)


def exact_band(low, high, T):
    """The closed form in polylogarithms where their series is quick, and quadrature elsewhere."""

    def below(wavelength):
        if wavelength in (0, math.inf):
            return 0 if wavelength == 0 else mpmath.pi**4 / 15
        x = mpmath.mpf(C2) / wavelength / T
        if x < 5:
            longer = mpmath.quad(lambda t: t**3 / mpmath.expm1(t), [0, x], method="gauss-legendre")
            return mpmath.pi**4 / 15 - longer
        z = mpmath.exp(-x)
        higher = 3 * x**2 * mpmath.polylog(2, z) + 6 * x * mpmath.polylog(3, z) + 6 * mpmath.polylog(4, z)
        return higher - x**3 * mpmath.log1p(-z)

    with mpmath.workdps(60):
        return (below(high) - below(low)) * 15 / mpmath.pi**4


def rounding_limit(wavelength, T):
    """exp(−x) magnifies the rounding of x by x, whatever the method."""
    return 1e-14 + 5e-16 * C2 / (wavelength * T)


def test_constants_match_codata():
    assert close(constants.sigma, 1e-10) == SIGMA
    assert close(constants.Wien, 1e-9) == WIEN
    assert close(constants.value("first radiation constant"), 1e-9) == C1
    assert close(constants.value("second radiation constant"), 1e-9) == C2


@pytest.mark.parametrize("T", [3, 300, 5800])
def test_planck_integrates_to_the_total_and_to_the_fractions(T):
    def integral(low, high):
        limits = math.log(low), math.log(high)
        return quad(lambda u: planck(math.exp(u), T) * math.exp(u), *limits, epsabs=0, epsrel=1e-12)[0]

    assert emissive_power(T) == close(integral(1e-4 / T, 1e3 / T), 1e-9)
    for product in (1e-3, 3e-3, 5e-3, 5e-2):
        expected = integral(1e-4 / T, product / T) / emissive_power(T)
        assert fraction_below(product / T, T) == close(expected, 1e-9)


@pytest.mark.parametrize(("wavelength", "T"), [(0.5e-6, 5800), (4e-6, 800), (1e-4, 300)])
def test_against_ht(wavelength, T):
    # ht carries the constants of 2014, which differ in the seventh digit.
    assert planck(wavelength, T) == close(math.pi * ht.blackbody_spectral_radiance(T, wavelength), 1e-5)
    assert emissive_power(T) == close(ht.q_rad(1, T), 1e-5)


@pytest.mark.parametrize("T", [1e-3, 300, 1e12])
@pytest.mark.parametrize("x", [1e-20, 1e-6, 1, 5, 100, 600])
def test_planck_at_extremes(x, T):
    wavelength = C2 / (x * T)
    with mpmath.workdps(40):
        exact = C1 / mpmath.mpf(wavelength) ** 5 / mpmath.expm1(mpmath.mpf(C2) / wavelength / T)
    assert planck(wavelength, T) == close(exact, rounding_limit(wavelength, T))


def test_planck_where_the_exponential_alone_would_overflow():
    exact = C1 / mpmath.mpf(1e-12) ** 5 / mpmath.expm1(mpmath.mpf(C2) / 1e-12 / 1.9e7)
    assert planck(1e-12, 1.9e7) == close(exact, rounding_limit(1e-12, 1.9e7))


@pytest.mark.parametrize("wavelength", [0, 5e-324, 1e-80, 1e-9, 1e300, math.inf])
def test_the_ends_of_the_spectrum(wavelength):
    assert planck(wavelength, 300) == 0
    assert fraction_below(wavelength, 300) == (wavelength > 1)
    assert band_fraction(0, wavelength, 300) == (wavelength > 1)
    assert band_fraction(wavelength, math.inf, 300) == (wavelength < 1)
    assert band_fraction(wavelength, wavelength, 300) == 0


def test_nothing_is_emitted_at_absolute_zero():
    assert emissive_power(0) == planck(1e-6, 0) == 0


def test_wien_peak_is_the_maximum():
    peak = wien_peak(1234)
    assert planck(peak * (1 - 1e-6), 1234) < planck(peak, 1234) > planck(peak * (1 + 1e-6), 1234)


@pytest.mark.parametrize("x", [1e-6, 0.1, 1, 2.999999, 3.000001, 4, 9.3, 18.6, 37.1, 200, 690])
def test_fraction_below_to_rounding_error(x):
    wavelength = C2 / (x * 1000)
    expected = exact_band(0, wavelength, 1000)
    assert fraction_below(wavelength, 1000) == close(expected, rounding_limit(wavelength, 1000))


@pytest.mark.parametrize("low", [1e-7, 1e-6, 4.7e-6, 1e-5, 6e-5, 1.0])
@pytest.mark.parametrize("ratio", [1 + 1e-13, 1.001, 1.08, 1.1, 3, math.inf])
def test_narrow_and_distant_bands_keep_their_digits(low, ratio):
    expected = exact_band(low, low * ratio, 1000)
    assert band_fraction(low, low * ratio, 1000) == close(expected, rounding_limit(low, 1000))


def test_bands_add_up_to_one():
    edges = [0, *np.geomspace(1e-7, 1e-3, 200), math.inf]
    assert math.fsum(band_fraction(low, high, 900) for low, high in pairwise(edges)) == close(1, 1e-14)


def test_solar_tower():
    assert fraction_below(0.2e-6, 5800) == pytest.approx(0.00155, abs=5e-6)
    assert fraction_below(2e-6, 5800) == pytest.approx(0.9402, abs=5e-5)
    rho = 0.9 * band_fraction(0.2e-6, 1e-6, 5800) + 0.5 * band_fraction(1e-6, 2e-6, 5800)
    assert rho == pytest.approx(0.75676, abs=5e-6)
    arriving = rho * 2500 * 950
    assert 0.9 * (arriving - 5 * emissive_power(1073.15)) / arriving == pytest.approx(0.7117, abs=5e-5)
