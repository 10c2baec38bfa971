"""The errors that authors make, and how their modules are saved."""

import pytest
from support.own_exercises import ADDED, SOUND, write_exercise

from grader import solve
from grader.bank import MAX_MODULE_BYTES, Bank, load_file
from grader.errors import ExerciseError

TEMPERATURES = 'T1, T2 = (ex.given(name, "", 20, 90, 1, "°C") for name in ("T1", "T2")); '
SLIPS = {
    'ex.step("A", h^2, "m²", "")': "^ is not a power",
    'ex.step("l", 10^3 * h, "m", "")': "^ is not a power",
    'import math; ex.step("t", math.sqrt(h / g), "s", "")': "Import sqrt, exp, log and the like from sympy",
    'import numpy; ex.step("t", numpy.sqrt(h / g), "s", "")': "from sympy",
    'ex.step("t", h / g, "s", "")': "t should be in s, but h/g is in s^2",
    'ex.step("l", h + m, "m", "")': "the units of a sum disagree",
    'ex.step("l", h + 2, "m", "")': "declared with given() or constant()",
    'ex.step("l", hh, "m", "")': "hh is not defined. Did you mean 'h'?",
    'ex.step("l", pi * h, "m", "")': "Add: from sympy import pi",
    'ex.step("l", 2(h + h), "m", "")': "Is a * missing?",
    'ex.step("l", "2 * h", "m", "")': "without quotes",
    'ex.step("l", h, "m")': ": step() missing 1 required positional argument: 'reasoning'",
    'ex.step("l", h, "meeter", "")': "'meeter' is not a unit",
    'ex.steps("l", h, "m", "")': "Did you mean 'step'?",
    'ex.step("l", h if h > 20 else 2 * h, "m", "")': "Piecewise",
    'ex.step("l", h if h == 20 else 2 * h, "m", "")': "Piecewise",
    'ex.step("l", max(h, 2 * h), "m", "")': "Max",
    "ex.keep(20 < h < 30)": "one by one",
    TEMPERATURES + 'ex.step("rise", T2 - T1, "°C", "")': 'its unit is "ΔK", not "°C"',
    TEMPERATURES + 'ex.step("rise", (T2 - T1) / 2, "K", "")': 'its unit is "ΔK", not "K"',
    TEMPERATURES + 'ex.step("T", T1 + 273.15, "K", "")': "in kelvin already",
    TEMPERATURES + 'ex.step("T", T1, "C", "")': '"C" is the coulomb',
    'ex.given("c", "heat capacity", 4180, "J/(kg K)")': 'unit="m/s²"',
    'ex.given("d", "diameter", 0,5, 2, 1, "m")': "given()",
    r'ex.step("l", h, "m", "At the angle $\theta$.")': r"Python reads \theta as an escape",
    r'ex.step("l", h, "m", "$\frac{h}{2}$")': r"Python reads \frac as an escape",
    r'ex.step("l", h, "m", "$\xi$")': "Put an r before the quotes",
    'ex.step("l", h, "m", "From {{ H }}.")': "'H' is not a given",
    'ex.ask(h, "How high?")': "h is not a step",
    "ex.figure(lambda fig, v: None)": "describe the figure in words",
    "ex.ask(u, “How fast?”)": "invalid character",
    'ex.given("d", 1, 2, 1)': "a meaning in words",
    'ex.given("a", "", 1, unit="m/s©÷")': "save the file as UTF-8",
    'ex.mistake("half", {u: u / 2}, "Too slow.")': "write a mistake as",
    'ex.figure("A stone.")(lambda fig: None)': "def draw(fig, v)",
    'numeric(abs, takes="m/s", gives="m/s", tex="f")': 'takes=["m/s"]',
    "raise SystemExit": "SystemExit",
}


@pytest.mark.parametrize("line", SLIPS)
def test_a_slip_is_reported_with_file_line_and_cause(line, tmp_path):
    path = write_exercise(tmp_path, line)
    with pytest.raises(ExerciseError) as refusal:
        load_file(path)
    assert str(refusal.value).startswith(f"{path}, line {ADDED}: ")
    assert SLIPS[line] in str(refusal.value)


@pytest.mark.parametrize(
    "line",
    [
        TEMPERATURES + 'ex.step("mean", (T1 + T2) / 2, "°C", ""); ex.step("rise", T2 - T1, "ΔK", "")',
        r'ex.step("l", h, "m", "$h^2$ and $\sigma$,\nnot $\\theta$")',
        "def own(h):\n    return 1 if h else 2",
    ],
)
def test_what_only_looks_like_a_slip_loads(line, tmp_path):
    assert list(load_file(write_exercise(tmp_path, line)).parts) == ["u", "E"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_module_saved_on_windows_reads_the_same(encoding, tmp_path):
    path = tmp_path / "drop.py"
    path.write_bytes(SOUND.replace("\n", "\r\n").encode(encoding))
    assert solve(path)["answers"]["E"] == pytest.approx(2 * 9.81 * 20)


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("", "should define one Exercise, but defines 0"),
        (SOUND.replace('"drop"', '"fall"'), "call the file fall.py"),
        (SOUND.partition("ex.ask")[0], "asks nothing"),
        (SOUND + "\0", "null bytes"),
        ("#" * (MAX_MODULE_BYTES + 1), "larger than 1 MiB"),
    ],
    ids=["empty", "other name", "no part", "binary", "huge"],
)
def test_a_file_that_is_no_exercise_is_refused(source, said, tmp_path):
    path = tmp_path / "drop.py"
    path.write_text(source, encoding="utf-8")
    with pytest.raises(ExerciseError, match=said):
        load_file(path)


def test_an_edited_module_is_read_again(tmp_path):
    assert solve(write_exercise(tmp_path))["givens"]["h"] == 20
    assert solve(write_exercise(tmp_path, "", "example=20", "example=30"))["givens"]["h"] == 30


def test_an_own_folder_adds_to_the_bank_and_takes_precedence(tmp_path):
    for name in ("cupola.py", "mine.py", "_shared.py", "._mine.py"):
        (tmp_path / name).touch()
    paths = Bank([tmp_path]).paths
    assert paths.keys() - Bank().paths.keys() == {"mine"}
    assert paths["cupola"].parent == tmp_path
