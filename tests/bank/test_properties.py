from types import SimpleNamespace

import pytest
from support.spectra import band_power

from grader import RadgraderError
from grader.bank import load_exercise
from grader.model.drawing import draws

ex = load_exercise("properties")
EXAMPLE = draws.example(ex).values


def test_example():
    assert [EXAMPLE[name] for name in ("G", "G_ref", "G_tr", "T")] == [900, 180, 270, 320]
    assert [EXAMPLE[name] for name in ("rho", "tau", "alpha")] == pytest.approx([0.2, 0.3, 0.5])
    assert [round(EXAMPLE[name], 1) for name in ("E", "J")] == [297.3, 477.3]


def test_answers_conserve_energy():
    for seed in range(200):
        v = SimpleNamespace(**draws.draw(ex, seed).values)
        absorbed = v.G - v.G_ref - v.G_tr
        assert [v.rho * v.G, v.tau * v.G, v.alpha * v.G] == pytest.approx([v.G_ref, v.G_tr, absorbed])
        # In a black cavity at its own temperature, a face would emit just what it absorbs.
        emitted = absorbed / v.G * band_power(v.T)
        # What the sheet gains is what crosses a surface drawn round both faces.
        gained, leaving_behind = absorbed - 2 * emitted, v.G_tr + emitted
        assert pytest.approx([emitted, v.G - leaving_behind - gained], rel=1e-8) == [v.E, v.J]


def test_more_light_cannot_leave_than_arrives():
    with pytest.raises(RadgraderError, match="more than it receives"):
        draws.with_givens(ex, EXAMPLE | {"G": 400}, 0)
