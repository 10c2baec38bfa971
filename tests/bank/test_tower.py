from types import SimpleNamespace

import numpy as np
import pytest
from support.spectra import band_power, read_off, table_entries

from grader import RadgraderError, Values
from grader.bank import load_exercise
from grader.model.drawing import draws
from grader.model.drawing.hand import written_down
from grader.model.measures.numbers import round_to

ex = load_exercise("tower")
EXAMPLE = draws.example(ex).values


@pytest.fixture(scope="module")
def drawn():
    return [draws.draw(ex, seed).values for seed in range(200)]


def follow_the_light(values, share):
    """The watts of each band from sun to coolant. `share(low, high)` is that of the sunlight in a band."""
    v = SimpleNamespace(**values)
    f1, f2 = share(v.lam1, v.lam2), share(v.lam2, v.lam3)
    gathered = v.n * v.A_m * v.G
    arriving = gathered * f1 * v.rho1 + gathered * f2 * v.rho2
    emitted, reflected = v.eps * band_power(v.T_abs) * v.A_abs, (1 - v.eps) * arriving
    return {
        "f1": f1,
        "f2": f2,
        "rho": arriving / gathered,
        "C": gathered / v.A_abs / v.G,
        "Q_in": arriving,
        "Q_loss": emitted,
        "eta": 1 - (emitted + reflected) / arriving,
    }


def printed_table(values):
    return ex.write_appendix(Values(ex.solver, values))


def test_example_is_that_of_the_course():
    givens = {"T_sun": 5800, "lam1": 0.2e-6, "lam2": 1e-6, "lam3": 2e-6, "rho1": 0.9, "rho2": 0.5}
    givens |= {"n": 2500, "A_m": 1, "A_abs": 5, "G": 950, "eps": 0.9, "T_abs": 1073.15}
    assert {name: EXAMPLE[name] for name in givens} == givens
    assert (round(EXAMPLE["rho"], 5), EXAMPLE["C"], round(EXAMPLE["eta"], 4)) == (0.75676, 500, 0.7117)
    assert EXAMPLE["f1"] + EXAMPLE["f2"] == pytest.approx(0.9402 - 0.00155, abs=5e-5)


def test_answers_agree_with_quadrature(drawn):
    for values in [EXAMPLE, *drawn]:
        T = values["T_sun"]
        expected = follow_the_light(values, lambda low, high, T=T: band_power(T, low, high) / band_power(T))
        assert {name: values[name] for name in ex.parts} == pytest.approx(expected, rel=1e-8)
        assert 0.4 <= expected["eta"] <= 0.85


def test_interpolating_in_the_printed_table_passes(drawn):
    entries = table_entries(printed_table(EXAMPLE))
    for values in [EXAMPLE, *drawn]:

        def share(low, high, T=values["T_sun"]):
            return round_to(read_off(entries, high, T), 4) - round_to(read_off(entries, low, T), 4)

        for name, answer in follow_the_light(values, share).items():
            (slot,) = ex.parts[name].slots()
            assert slot.accepts(written_down(slot, answer), values[name])


def test_table_is_fine_enough_over_the_whole_ranges():
    entries = table_entries(printed_table(EXAMPLE))
    given = ex.solver.quantities

    def errors_and_fractions(name):
        lam, T = ([q.value_at(i) for i in range(q.count)] for q in (given[name], given["T_sun"]))
        exact = np.array([[band_power(t, high=x) / band_power(t) for t in T] for x in lam])
        return np.array([[read_off(entries, x, t) for t in T] for x in lam]) - exact, exact

    edges = [errors_and_fractions(name) for name in ("lam1", "lam2", "lam3")]
    for (low_error, low), (high_error, high) in (edges[:2], edges[1:]):
        # Writing three figures can use up half of the tolerance of 1 %.
        assert np.max(abs(high_error[:, None] - low_error) / (high[:, None] - low)) < 0.005


def test_table_is_the_same_for_everyone(drawn):
    assert len({printed_table(values) for values in drawn[:5]}) == 1


@pytest.mark.parametrize(
    ("change", "reason"),
    [({"lam1": 1.5e-6}, "band 1"), ({"lam3": 0.5e-6}, "band 2"), ({"n": 100}, "cannot hold the absorber")],
)
def test_impossible_givens_are_refused(change, reason):
    with pytest.raises(RadgraderError, match=reason):
        draws.with_givens(ex, EXAMPLE | change, 0)
