"""An exercise's key beside answers that a test reaches another way."""

from functools import cache
from types import SimpleNamespace

import numpy as np
from pytest import approx

from grader.bank import load_exercise
from grader.model.drawing import draws

DRAWS = 12


@cache
def _exercise(name):
    return load_exercise(name)


def _slots(name):
    return [slot for part in _exercise(name).parts.values() for slot in part.slots()]


def example_givens(name):
    return SimpleNamespace(**{given.name: given.example for given in _exercise(name).solver.givens})


@cache
def cases(name):
    """The givens, and all that the exercise works out from them, in SI: of the example, then of draws."""
    exercise, example = _exercise(name), vars(example_givens(name))
    variants = [draws.with_givens(exercise, example, 0), *(draws.draw(exercise, n) for n in range(DRAWS))]
    return [
        (SimpleNamespace(**{given: variant.values[given] for given in example}), variant.values)
        for variant in variants
    ]


def assert_agrees(name, answers, rel=1e-6):
    """`answers` takes the givens alone, and returns every number that is asked for, by its step's name."""
    for givens, values in cases(name):
        key = {slot.step.name: values[slot.step.name] for slot in _slots(name)}
        assert key == approx(answers(givens), rel=rel), givens
    stated = {slot.step.name: slot.example for slot in _slots(name)}
    assert stated == approx(answers(example_givens(name)), rel=1e-4)


def gauss(low, high, nodes=48):
    """The points and weights of Gauss–Legendre quadrature."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    return low + (high - low) * (points + 1) / 2, weights * (high - low) / 2
