"""An exercise of the bank as a student meets it: the givens, and the key to compare their own work with."""

import math
from functools import cache
from types import SimpleNamespace

from grader.bank import load_exercise
from grader.model import key
from grader.model.drawing import draws
from grader.model.sheet import Question

SIGMA = 5.670374419e-8
DRAWS = 200


def _question(exercise, variant):
    question = Question.whole(exercise, variant)
    answers = {part.name: key.answer_data(question, part) for part in question.parts}
    return SimpleNamespace(**question.givens), answers


def example(name):
    """The example's givens in SI, as attributes, and its answers by part."""
    exercise = load_exercise(name)
    return _question(exercise, draws.example(exercise))


@cache
def drawn(name, count=DRAWS):
    """The same pair for each of many students."""
    exercise = load_exercise(name)
    return [_question(exercise, draws.draw(exercise, seed)) for seed in range(count)]


def mistaken(name, mistake):
    """All values of the example after a declared mistake."""
    exercise = load_exercise(name)
    changes = next(known.changes for known in exercise.mistakes if known.name == mistake)
    return exercise.solver.solve(draws.example(exercise).values, changes=changes)


@cache
def _compiled(formula):
    return compile(formula, "the key", "eval")


def evaluate(formula, **symbols):
    """The value of a formula as the key prints it."""
    return eval(_compiled(formula), {"pi": math.pi, "ln": math.log, "sigma": SIGMA, **symbols})


def imbalance(equation, **symbols):
    """The left side of an equation in the key, less its right side."""
    left, right = equation.split(" = ")
    return evaluate(left, **symbols) - evaluate(right, **symbols)
