import math

import numpy as np
import pytest
from support.ray_tracing import Strip, sampling_error, traced_absorption

from grader.radiation import SIGMA, coaxial_discs, crossed_strings, reciprocal, solve_enclosure

PLATES = [[0, 1], [1, 0]]


def close(expected, rel=1e-14):
    return pytest.approx(expected, rel=rel, abs=0)


def duct(*corners):
    sides = list(zip(corners, corners[1:] + corners[:1], strict=True))
    return (
        sides,
        [math.dist(*side) for side in sides],
        [[crossed_strings(a, b) for b in sides] for a in sides],
    )


@pytest.mark.parametrize("outer_area", [2, 7, 1e15])
@pytest.mark.parametrize("eps", [(1, 1), (0.2, 0.7), (1, 0.3), (1e-14, 1e-12), (1 - 1e-15, 0.5)])
@pytest.mark.parametrize("T2", [0, 300, 900])
def test_a_body_inside_another(outer_area, eps, T2):
    F = [[0, 1], [2 / outer_area, 1 - 2 / outer_area]]
    Q = 2 * SIGMA * (600**4 - T2**4) / (1 / eps[0] + 2 / outer_area * (1 / eps[1] - 1))
    assert solve_enclosure([2, outer_area], F, eps, [600, T2], [None, None]).heat_flows == close((Q, -Q))
    heated = solve_enclosure([2, outer_area], F, eps, [None, T2], [Q, None])
    assert heated.temperatures == close((600, T2))
    assert heated.heat_flows == close((Q, -Q))


def test_nearly_equal_temperatures_keep_their_digits():
    step = 2**-40
    solution = solve_enclosure([1, 1], PLATES, [0.5, 0.5], [300 + step, 300], [None, None])
    assert solution.heat_flows[0] == close(4 * SIGMA * 300**3 * step / 3)


@pytest.mark.parametrize("wall_emissivity", [0, 0.3, 1])
def test_two_grey_surfaces_and_an_insulated_wall(wall_emissivity):
    # In a 3-4-5 triangle A_i F_ij is 1 between the legs, and 2 and 3 from them to the hypotenuse.
    _, areas, F = duct((3, 0), (0, 0), (0, 4))
    first, second = 0.2 / (0.8 * 3), 0.6 / (0.4 * 4)
    Q = SIGMA * (1200**4 - 500**4) / (first + 1 / (1 + 1 / (1 / 2 + 1 / 3)) + second)
    J1, J2 = SIGMA * 1200**4 - Q * first, SIGMA * 500**4 + Q * second
    J3 = (2 * J1 + 3 * J2) / 5
    solution = solve_enclosure(areas, F, [0.8, 0.4, wall_emissivity], [1200, 500, None], [None, None, 0])
    assert solution.heat_flows == close((Q, -Q, 0))
    assert solution.radiosities == close((J1, J2, J3))
    assert solution.temperatures == close((1200, 500, (J3 / SIGMA) ** 0.25))


def test_a_perfect_mirror_exchanges_nothing():
    solution = solve_enclosure([1, 1], PLATES, [0, 0.5], [900, 300], [None, None])
    assert solution.heat_flows == (0, 0)
    assert solution.radiosities == close((SIGMA * 300**4,) * 2)


def test_the_largest_possible_sink_is_at_absolute_zero():
    Q = -SIGMA * 777**4 / (1 / 0.3 + 1 / 0.6 - 1)
    solution = solve_enclosure([1, 1], PLATES, [0.3, 0.6], [None, 777], [Q, None])
    assert solution.temperatures[0] ** 4 == pytest.approx(0, abs=1e-14 * 777**4)


def test_a_shield_as_two_separate_gaps():
    F = [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]]
    solution = solve_enclosure([1] * 4, F, [1] * 4, [500, None, None, 0], [None, -100, 100, None])
    assert solution.heat_flows == close((100, -100, 100, -100))
    assert solution.temperatures[2] == close((100 / SIGMA) ** 0.25)


@pytest.mark.parametrize("count", [2, 3, 5, 12, 40])
def test_random_enclosures_obey_the_radiosity_equations_and_conserve_energy(count):
    rng = np.random.default_rng(count)
    exchange = rng.random((count, count))
    exchange += exchange.T
    areas = exchange.sum(axis=1)
    F, eps = exchange / areas[:, None], np.minimum(rng.uniform(0.05, 1.3, count), 1)
    T = rng.uniform(300, 900, count)
    J = np.linalg.solve(np.eye(count) - (1 - eps)[:, None] * F, eps * SIGMA * T**4)
    Q = areas * (J - F @ J)
    given_T = [None if i % 3 == 0 else T[i] for i in range(count)]
    given_Q = [Q[i] if i % 3 == 0 else None for i in range(count)]
    solution = solve_enclosure(areas, F, eps, given_T, given_Q)
    assert solution.radiosities == close(tuple(J), 1e-12)
    assert solution.temperatures == close(tuple(T), 1e-12)
    assert solution.heat_flows == pytest.approx(tuple(Q), abs=1e-12 * abs(Q).max())
    assert abs(math.fsum(solution.heat_flows)) < 1e-14 * abs(Q).max()
    assert {type(value) for values in solution for value in values} == {float}


def test_grey_duct_against_ray_tracing():
    sides, areas, F = duct((0, 0), (2, 0), (2.5, 1), (0, 1.5))
    solution = solve_enclosure(areas, F, [0.6, 0.3, 0.5, 1], [1000, 0, None, 0], [None, None, 0, None])
    emitted = 0.6 * 2 * SIGMA * 1000**4
    shares = np.array([1, 0, 0, 0]) - np.array(solution.heat_flows) / emitted
    traced = traced_absorption(0, [Strip(*side) for side in sides], [0.6, 0.3, 0, 1])
    assert (abs(shares - traced) <= sampling_error(shares)).all()


def grill(gap):
    A1, A2, wall = math.pi * 0.2**2, math.pi * 0.15**2, math.pi * 0.35 * math.hypot(0.05, gap)
    F12 = coaxial_discs(0.2, 0.15, gap)
    F21 = reciprocal(F12, A1, A2)
    FW1, FW2 = reciprocal(1 - F12, A1, wall), reciprocal(1 - F21, A2, wall)
    F = [[0, F12, 1 - F12], [F21, 0, 1 - F21], [FW1, FW2, 1 - FW1 - FW2]]
    return F, solve_enclosure([A1, A2, wall], F, [1, 1, 1], [1000, 350, None], [None, None, 0])


def test_grill():
    F, closed = grill(0.1)
    assert (F[0][1], F[1][0]) == pytest.approx((0.39754, 0.70673), abs=5e-6)
    assert closed.temperatures[2] == pytest.approx(942.3, abs=0.05)
    assert closed.heat_flows[0] == pytest.approx(3699, abs=0.5)
    assert grill(0.2)[1].heat_flows[0] == pytest.approx(3281, abs=0.5)


def test_wedge_open_to_absolute_zero():
    _, areas, F = duct((0, 0), (0, -0.3), (0.3, 0))
    solution = solve_enclosure(areas, F, [1, 1, 1], [1000, None, 0], [None, 0, None])
    assert solution.heat_flows[0] == pytest.approx(11e3, abs=50)
    assert solution.temperatures[1] == pytest.approx(841, abs=0.5)


def test_cupola():
    half = math.pi * 3**2 / 2
    F = [[0, 0, 1], [0, 0, 1], [0.25, 0.25, 0.5]]
    solution = solve_enclosure(
        [half, half, 4 * half], F, [0.6, 1, 0.5], [423.15, 293.15, None], [None, None, 0]
    )
    assert solution.heat_flows[1] == pytest.approx(-7417.8, abs=0.05)
    assert solution.temperatures[2] == pytest.approx(359, abs=0.5)
