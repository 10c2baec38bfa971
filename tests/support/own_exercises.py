"""A small sound exercise for tests to break, and the command line run in this process."""

from grader.cli import main

SOUND = """\
from sympy import sqrt
from grader import Exercise, SIGNED, constant, numeric
ex = Exercise("drop", "A dropped stone", statement=r"A stone falls from the height $h$.")
h = ex.given("h", "height", 10, 80, 0.5, "m", example=20)
m = ex.given("m", "mass", 1, 9, 0.1, "kg", example=2)
g = constant("g", "gravity", 9.81, "m/s²")
u = ex.step("u", sqrt(2 * g * h), "m/s", "It speeds up steadily.")
E = ex.step("E", m * g * h, "J", "Work is force times distance.")
ex.ask(u, "How fast does it land?", example=19.81)
ex.ask(E, "With what energy?", example=392.4)
"""
ADDED = SOUND.count("\n") + 1  # the first line that a test adds


def write_exercise(folder, added="", old="", new=""):
    assert old in SOUND
    path = folder / "drop.py"
    path.write_text(SOUND.replace(old, new) + added + "\n", encoding="utf-8")
    return path


def radgrader(capsys, *words):
    """The exit status, and all that was printed."""
    status = main([str(word) for word in words])
    printed = capsys.readouterr()
    return status, printed.out + printed.err
