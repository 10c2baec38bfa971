from types import SimpleNamespace

import numpy as np
import pytest
from support.spectra import band_power, read_off, spectral_power, table_entries

from grader import Values
from grader.bank import load_exercise
from grader.model.drawing import draws
from grader.model.drawing.hand import written_down

ex = load_exercise("planck")
EXAMPLE = draws.example(ex).values


@pytest.fixture(scope="module")
def drawn():
    return [draws.draw(ex, seed).values for seed in range(200)]


@pytest.fixture(scope="module")
def entries():
    return table_entries(ex.write_appendix(Values(ex.solver, EXAMPLE)))


def from_plancks_law(values):
    v = SimpleNamespace(**values)
    bands = [(v.eps1, None, v.lam1), (v.eps2, v.lam1, v.lam2), (v.eps3, v.lam2, None)]
    emitted, absorbed = (sum(e * band_power(T, *ends) for e, *ends in bands) for T in (v.T, v.T_source))
    peak = 3e-6
    for reach in (2, 1.01, 1.0001):
        wavelengths = np.linspace(peak / reach, peak * reach, 401)
        peak = wavelengths[spectral_power(wavelengths, v.T).argmax()]
    return {
        "lam_max": peak,
        "eps": emitted / band_power(v.T),
        "alpha": absorbed / band_power(v.T_source),
        "E": emitted,
    }


def test_answers_agree_with_plancks_law(drawn):
    for values in [EXAMPLE, *drawn]:
        assert {name: values[name] for name in ex.parts} == pytest.approx(from_plancks_law(values), rel=1e-6)


def test_stated_example_agrees_with_plancks_law():
    stated = {name: part.example for name, part in ex.parts.items()}
    assert stated == pytest.approx(from_plancks_law(EXAMPLE), rel=5e-5)


def test_interpolating_in_the_printed_table_passes(drawn, entries):
    for values in [EXAMPLE, *drawn]:
        v = SimpleNamespace(**values)
        eps, alpha = (
            np.diff([0, read_off(entries, v.lam1, T), read_off(entries, v.lam2, T), 1])
            @ [v.eps1, v.eps2, v.eps3]
            for T in (v.T, v.T_source)
        )
        for name, answer in {"eps": eps, "alpha": alpha, "E": eps * 5.67e-8 * v.T**4}.items():
            (slot,) = ex.parts[name].slots()
            assert slot.accepts(written_down(slot, answer), values[name])


def test_table_is_right_to_its_last_digit(entries):
    exact = [band_power(product, high=1e-6) / band_power(product) for product in entries[0]]
    assert entries[1] == pytest.approx(exact, abs=5.0001e-5)


def test_table_is_fine_enough_over_the_whole_ranges(entries):
    given = ex.solver.quantities
    lowest = given["lam1"].value_at(0) * given["T"].value_at(0)
    highest = np.prod([q.value_at(q.count - 1) for q in (given["lam2"], given["T_source"])])
    for product in np.geomspace(lowest, highest, 600):
        exact = band_power(1000, high=product / 1000) / band_power(1000)
        assert read_off(entries, product, 1) == pytest.approx(exact, abs=0.0003)
