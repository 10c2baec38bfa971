import hashlib
from collections import Counter

import pytest

from grader import Exercise, RadgraderError
from grader.bank import Bank
from grader.model.drawing import candidates, draws


def test_a_draw_follows_from_sha256_alone():
    exercise = Exercise("die", "A die", statement="")
    exercise.ask(exercise.step("twice", 2 * exercise.given("pips", "pips", 1, 6), "", ""), "")
    for seed in range(20):
        digest = hashlib.sha256(f"{seed}\0die\0{0}\0pips".encode()).digest()
        assert draws.draw(exercise, seed).values["pips"] == 1 + int.from_bytes(digest[:8], "big") % 6


def test_draws_land_on_the_printed_steps_and_cover_the_range():
    drawn = [draws.draw(Bank().load("cupola"), seed).values for seed in range(400)]
    assert {values["eps1"] for values in drawn} == {float(f"0.{n}") for n in range(30, 90, 5)}
    assert {values["T1"] for values in drawn} <= {float(f"{n + 273}.15") for n in range(100, 405, 5)}
    assert max(Counter(values["R"] for values in drawn).values()) < 25


def test_a_given_may_lie_above_another():
    drawn = [draws.draw(Bank().load("collector"), seed).values for seed in range(200)]
    assert {round(values["T_out"] - values["T_in"], 9) for values in drawn} <= set(range(10, 46))
    assert all(0.35 <= values["eta"] <= 0.85 for values in drawn)


def difference(low, high):
    exercise = Exercise("gap", "A gap", statement="")
    x = exercise.given("x", "a length", low, high, 0.01, "m")
    third = exercise.step("third", x / 3, "m", "")
    exercise.ask(exercise.step("rest", third - x * 0.3333, "m", ""), "")
    return exercise


def test_draws_on_which_rounding_would_fail_are_refused(monkeypatch):
    monkeypatch.setattr(candidates, "MAX_TRIES", 50)
    with pytest.raises(RadgraderError, match="hand work could be marked wrong in rest"):
        draws.draw(difference(1, 1.01), 0)


def test_draws_on_which_a_mistake_would_pass_are_refused():
    exercise = Exercise("square", "A square", statement="")
    x = exercise.given("x", "a number", 1, 4)
    square = exercise.step("square", x**2, "", "")
    exercise.ask(square, "")
    exercise.mistake("doubled", "Not twice.", {square: 2 * x})
    assert {draws.draw(exercise, seed).values["x"] for seed in range(60)} == {1, 3, 4}


def test_practice_never_meets_a_graded_draw():
    exercise = Bank().load("viewfactors")  # the fewest combinations in the bank

    def givens(seeds, **use):
        return {tuple(draws.draw(exercise, seed, **use).values.values()) for seed in seeds}

    graded = givens(range(600))
    assert len(graded & givens(range(600, 900))) > 5
    assert not graded & givens(range(600, 900), practice=True)


def test_no_draw_lets_the_cold_surface_be_left_out():
    for seed in range(40):
        values = draws.draw(Bank().load("grill"), seed).values
        assert values["T2"] ** 4 > 0.01 * (values["T1"] ** 4 - values["T2"] ** 4)


def test_no_draw_lets_a_mistake_pass_as_digits_in_thousands():
    exercise = Exercise("square", "A square", statement="")
    side = exercise.given("a", "side", 1002, 1100, 2)
    area = exercise.step("A", side**2 / 100, "", "")
    exercise.ask(area, "")
    exercise.mistake("side", "", {area: side / 100})  # for a = 1002, 10.020 is also read as 10020
    assert min(draws.draw(exercise, seed).values["a"] for seed in range(200)) > 1010
