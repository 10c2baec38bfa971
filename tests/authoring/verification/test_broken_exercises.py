"""Each check can fail, and the command that it names shows why."""

import os
import re
import shlex

import pytest
from support.own_exercises import ADDED, radgrader, write_exercise

from grader import verify
from grader.authoring.verification.verifying import CHECKS
from grader.model.drawing import candidates

ENERGY = 'balance = ex.balance(E, m * u**2 / 2, "Energy is kept.", gives=u)\n'
EQUATION = ENERGY + 'ex.ask_equation("energy", balance, "Write it.", [m, u, E], unknowns=[u])\n'
FORMULA = 'ex.ask_formula(u, "Write it.", [g, h], name="formula")\n'
FIGURE = '@ex.figure("A stone.")\ndef draw(fig, v):\n    fig.line((0, 0), (1, 0))\n'
CURVE = (
    'ex.ask_curve("curve", curve, "Draw it.", x=("x", "m"), y="u", start=ex.step("u0", 0, "m/s", "At rest."),'
    " limit=u, until=h)"
)

# The check, what is added or (old, new), what verify says, and what the named command says.
BROKEN = {
    "syntax": ("loads", "ex.ask(", "never closed", "never closed"),
    "wrong unit": ("units", ('"J"', '"W"'), "line 8: E should be in W", "should be in W"),
    "negative": ("physical", 'ex.step("rest", 1 - m * g * h / E * h / constant("H", "", 70, "m"), "", "")',
                 f"line {ADDED}: rest = -", "rest is out of bounds"),
    "no root": ("physical", 'ex.step("r", sqrt(h - constant("H", "", 15, "m")) * sqrt(h), "m", "")',
                "r has no value", "r has no value"),
    "nothing kept": ("physical", "ex.keep(h > 100)", "h > 100 does not hold", "h > 100 does not hold"),
    "rise in celsius": ("physical", 'ex.step("rise", E / (m * constant("c", "", 800, "J/(kg K)")), "°C", "")',
                        'Give a difference in "ΔK"', "h = "),
    "own function": ("physical", 'f = numeric(lambda h: [1][int(h > 60)], takes=["m"], gives="", tex="f")\n'
                     'ex.step("k", f(h), "", "")', f"line {ADDED}: IndexError", "(in the step k)"),
    "no return": ("physical", 'def f(h):\n    2 * h\n'
                  'ex.keep(numeric(f, takes=["m"], gives="", tex="f")(h) > 1)',
                  f"line {ADDED}: it returns nothing", "returns nothing"),
    "number as label": ("renders", FIGURE + "    fig.label((0, 1), v.h)", "a label is not text",
                        "radgrader:"),
    "example": ("example", ("392.4", "393.4"), "E = 392.4, but 393.4 is stated", "392.4 J"),
    "cancellation": ("hand work", 'ex.ask(ex.step("small", u - 0.999 * sqrt(2 * g * h), "m/s", ""), "?")',
                     "could be marked wrong in small", "small"),
    "tight tolerance": ("hand work", ("example=19.81", "tolerance=1e-5"), "marked wrong in u", "h = "),
    "harmless mistake": ("mistakes", 'ex.mistake("g", "Rounded.", {u: 1.001 * u})',
                         "the mistake 'g' would be marked right", "h = "),
    "mistake without value": ("mistakes", 'ex.mistake("sign", "Up.", {u: sqrt(-g * h)})',
                              "leads to no answer to u", "h = "),
    "harmless formula": ("mistakes", FORMULA + 'ex.mistake("mass", "No.", {m: 2 * m}, aims="formula")',
                         "in formula, the mistake 'mass' earns full marks", "correct, 1 of 1"),
    "harmless equation": ("mistakes", EQUATION + 'ex.mistake("twice", "No.", {balance: (2 * E, m * u**2)}, '
                          'aims="energy")', "in energy, the mistake 'twice' earns full", "correct, 1 of 1"),
    "harmless function": ("mistakes", 'ex.ask_function("speed", u, "Code it.", [h])\n'
                          'ex.mistake("mass", "No.", {m: 2 * m}, aims="speed")', "earns full marks", "h = "),
    "false balance": ("balances", ENERGY.replace(" / 2", ""), f"line {ADDED}: the sides of the", "h = "),
    "false route": ("balances", ('distance."', 'distance.", also=[m * u**2]'), "but m*u**2 is", "h = "),
    "formula that cannot be typed": ("key", 'f = numeric(lambda h: h, takes=["m"], gives="m", tex="f")\n'
                                     'ex.ask_formula(ex.step("k", f(h), "m", ""), "?", [h])',
                                     "is marked unreadable", "unreadable, 0 of 1"),
    "wide tolerance": ("luck", 'ex.ask(ex.step("p", m * u, "kg m/s", "So."), "?", tolerance=0.25)',
                       "of guesses at p earn follow-through", "follow-through, 1 of 1"),
    "curve of another shape": ("key", 'def curve(x, v):\n    return v["u"] * x / v["h"]\n' + CURVE,
                               "curve is marked partial", "h = "),
    "failing curve": ("key", 'def curve(x, v):\n    return v["U"]\n' + CURVE,
                      f"line {ADDED + 1}: KeyError: 'U' (in the curve curve)", "KeyError"),
    "narrow range": ("shared", ("10, 80, 0.5", "20, 21, 0.5"), "most of all in u", "correct, 1 of 1"),
    "overlapping labels": ("renders", FIGURE + '    for text in "ab":\n'
                           '        fig.label((0, 0), text)', f"line {ADDED}: in the figure", "Wrote"),
    "figure fails for some": ("renders", FIGURE + "    assert v.h < 70",
                              f"line {ADDED + 3}: AssertionError", "AssertionError"),
    "answer in the figure": ("renders", FIGURE + "    v.u", f"line {ADDED + 3}: 'u' is not a given", "'u'"),
    "appendix": ("renders", "@ex.appendix\ndef table(v):\n    return tabel",
                 f"line {ADDED + 2}: tabel is not defined. Did you mean 'table'?", "tabel"),
    "unknown command": ("renders", ("$h$", r"$\hieght$"), r"line 3: in $\hieght$, the command", "hieght"),
    "open brace": ("renders", ("steadily.", "at $g_{0$."), "line 7: in $g_{0$, its braces", "line 7: in"),
    "missing dollar": ("renders", ("$h$", r"$\Delta h"), r"line 3: \Delta stands outside", "line 3: "),
}  # fmt: skip


@pytest.mark.parametrize("name", BROKEN)
def test_a_fault_is_found_and_can_be_seen_again(name, tmp_path, capsys, monkeypatch):
    check, change, said, shown = BROKEN[name]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(candidates, "MAX_TRIES", 200)
    write_exercise(tmp_path, *((change,) if isinstance(change, str) else ("", *change)))
    status, printed = radgrader(capsys, "verify", "drop.py", "--draws", 21)
    seed = "" if check in ("loads", "units", "example") else r", seed \d+"
    fault = re.search(rf"^drop, {check}{seed}: (.*)\n  To see it: radgrader (.*)", printed, re.MULTILINE)
    assert status == 1 and fault, printed
    assert said in fault[1]
    if os.name != "nt":  # where commands are quoted in another way
        assert shown in radgrader(capsys, *shlex.split(fault[2]))[1]


def test_every_check_has_a_broken_exercise():
    assert {check for check, *_ in BROKEN.values()} == set(CHECKS) - {"terms"}


def test_a_term_that_no_draw_tests_is_named_but_is_no_fault(tmp_path, capsys):
    added = 'ex.ask(ex.step("W", E + constant("E0", "spin", 0.01, "J"), "J", "So.", meaning="energy"), "?")'
    status, printed = radgrader(capsys, "verify", write_exercise(tmp_path, added), "--draws", 21)
    assert status == 0 and "1 untested" in printed
    assert "drop: this slip is marked right in every draw: spin left out of energy" in printed


def test_sound_mistakes_in_formulas_equations_and_functions_pass(tmp_path):
    added = (
        f'{EQUATION}{FORMULA}ex.ask_function("speed", u, "Code it.", [h])\n'
        'ex.mistake("half", "No.", {u: u / 2}, aims="formula")\n'
        'ex.mistake("higher", "No.", {h: 2 * h}, aims="speed")\n'
        'ex.mistake("no half", "No.", {balance: (E, m * u**2)}, aims="energy")\n'
        'ex.mistake("lost", "No.", {E: E / 3}, aims="energy")'
    )
    findings = verify(write_exercise(tmp_path, added), 21).findings
    assert [(finding.check, finding.passed) for finding in findings] == [(check, True) for check in CHECKS]


def test_answers_that_never_vary_are_a_fault(tmp_path):
    path = write_exercise(tmp_path, "ex.keep(h < 10.1, m < 1.01)", "10, 80, 0.5", "10, 10, 1")
    assert [fault.check for fault in verify(path, 21).faults] == ["shared"]


def test_a_folder_is_verified_whole_and_one_fault_does_not_stop_the_rest(tmp_path, capsys):
    write_exercise(tmp_path)
    (tmp_path / "broken.py").write_text("1 / 0", encoding="utf-8")
    status, printed = radgrader(capsys, "verify", tmp_path, "--draws", 2)
    assert status == 1 and "1 of 2 passed" in printed


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["cupolla"], "Did you mean 'cupola'?"),
        (["nowhere.py"], "cannot be read"),
        (["."], "holds no exercise"),
        (["cupola", "--draws", 0], "from 1 to"),
    ],
)
def test_a_wrong_call_is_no_fault_of_an_exercise(words, said, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, printed = radgrader(capsys, "verify", *words)
    assert status == 2 and said in printed
