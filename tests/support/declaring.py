"""Small exercises, declared in a test or written to a file, and the guide's examples."""

from pathlib import Path

from grader import Exercise
from grader.model.drawing import draws
from grader.model.sheet import Question

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
OPENING = """\
from sympy import *
from grader import Exercise, constant; from grader.physics import sigma
ex = Exercise("own", "A sample", statement="A sample.")
L = ex.given("L", "length", 1, 90, 1, "m"); T0 = ex.given("T0", "temperature", 300, 900, 1, "K")
q = ex.given("q", "flux", 100, 900, 1, "W/m²"); tau = ex.given("tau", "time", 10, 90, 1, "s")
metal = ex.given("metal", "material", ["copper", "iron"])
"""
FIRST_OWN_LINE = OPENING.count("\n") + 1


def write_own(folder, lines):
    (folder / "own.py").write_text(f"{OPENING}{lines}\n", encoding="utf-8")
    return folder / "own.py"


def fixed(**givens):
    """An exercise, and the symbols of its givens, each from a number and a unit."""
    ex = Exercise("sample", "A sample", statement="")
    return ex, *(ex.given(name, name, value, unit=unit) for name, (value, unit) in givens.items())


def solved(ex):
    return draws.example(ex).values


def question(ex, seed=None):
    return Question.whole(ex, draws.example(ex) if seed is None else draws.draw(ex, seed))
