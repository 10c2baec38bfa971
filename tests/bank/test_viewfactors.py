import numpy as np
from pytest import approx, raises
from support.answer_keys import drawn, example
from support.curved_surfaces import Round
from support.ray_tracing import Disc, Strip, sampling_error, traced_view_factors

from grader.bank import load_exercise
from grader.errors import RadgraderError
from grader.model.drawing import draws

RAYS = 20_000


def assert_traced(answers, source, surfaces):
    traced = traced_view_factors(source, surfaces, RAYS)
    assert (abs(answers - traced) <= sampling_error(traced, RAYS)).all()


def test_example():
    givens, key = example("viewfactors")
    assert vars(givens) == {"R": 0.5, "w": 0.5}
    assert key == approx(
        {"F11": 0, "F12": 1, "F21": 0.318, "F22": 0.682, "F_sp": 0.5, "F_ps": 0, "F_ss": 0, "F_pp": 0},
        abs=5e-4,
    )


def test_the_view_from_the_duct_by_integrating_round_it():
    # A point sees a long body with half the difference of the sines of its edges' angles from the normal.
    around = np.exp(1j * np.pi * (np.arange(2000) + 0.5) / 2000)
    for g, key in drawn("viewfactors"):
        left, right = (np.sin(np.angle((edge - g.R * around) / -around)) for edge in (-g.w / 2, g.w / 2))
        to_plate = abs(left - right).mean() / 2
        assert (key["F21"], key["F22"]) == approx((to_plate, 1 - to_plate), rel=1e-4)


def test_plate_and_duct_by_ray_tracing():
    duct = Round(-1, axes=(1, 1, 0))
    for g, key in drawn("viewfactors")[:3]:
        plate = Strip((-g.w / g.R / 2, 0), (g.w / g.R / 2, 0))
        assert_traced([key["F11"], key["F12"]], plate, [plate, duct])
        assert_traced([key["F21"], key["F22"]], duct, [plate, duct])


def test_sphere_and_plane_by_ray_tracing():
    _, key = example("viewfactors")
    sphere = Round(1)
    for height in 1.1, 30:
        plane = Disc(1e6, -height, 1)
        assert_traced([key["F_ss"], key["F_sp"]], sphere, [sphere, plane])
        assert_traced([key["F_ps"], key["F_pp"]], plane, [sphere, plane])


def test_only_the_view_from_the_duct_depends_on_the_givens():
    _, first = example("viewfactors")
    varying = {name for _, key in drawn("viewfactors") for name in key if key[name] != first[name]}
    assert varying == {"F21", "F22"}


def test_a_plate_wider_than_the_duct_is_refused():
    exercise = load_exercise("viewfactors")
    assert draws.with_givens(exercise, {"R": 0.5, "w": 1}, 0).values["F21"] == approx(2 / np.pi)
    with raises(RadgraderError, match="does not fit"):
        draws.with_givens(exercise, {"R": 0.5, "w": 1.01}, 0)


def test_rows_add_up_to_one_after_a_wrong_self_view_too():
    values = load_exercise("viewfactors").solver.solve({"R": 0.5, "w": 0.5}, fixed={"F11": 0.2})
    assert (values["F11"] + values["F12"], values["F21"] + values["F22"]) == approx((1, 1))
