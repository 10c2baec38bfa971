"""Black-body spectra without grader.radiation: by quadrature, and as a student reads a printed table."""

import re

import numpy as np

H, C, K = 6.62607015e-34, 299792458.0, 1.380649e-23
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(80)


def spectral_power(wavelength, T):
    return 2 * np.pi * H * C**2 / wavelength**5 / np.expm1(H * C / (wavelength * K * T))


def band_power(T, low=None, high=None):
    """Planck's law integrated over ln λ, in W/m². An open end leaves out under 1e-11 of the total."""
    start, end = np.log(low or 3e-4 / T), np.log(high or 30 / T)
    wavelengths = np.exp(start + (end - start) * (_NODES + 1) / 2)
    return (end - start) / 2 * _WEIGHTS @ (wavelengths * spectral_power(wavelengths, T))


def table_entries(markdown):
    """The products λT in µm K and their fractions, found by adding row and column headings."""
    products, fractions = [], []
    for line in markdown.splitlines():
        if offsets := re.findall(r"\| \+(\d+)", line):
            columns = [int(offset) for offset in offsets]
        elif row := re.match(r"\| \*\*(\d+)\*\* \|(.*)\|", line):
            products += [int(row[1]) + column for column in columns]
            fractions += [float(cell) for cell in row[2].split("|")]
    return np.array(products), np.array(fractions)


def read_off(entries, wavelength, T):
    """Linear interpolation, and nan beyond the table."""
    return float(np.interp(wavelength * 1e6 * T, *entries, left=np.nan, right=np.nan))
