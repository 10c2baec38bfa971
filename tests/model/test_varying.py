"""What varies besides numbers: picks, givens to read off, choices that depend on the draw, whole numbers."""

import pytest
from pytest import approx
from support.declaring import EXAMPLES, question, write_own

import grader
from grader.bank import load_file
from grader.model.measures.units import parse_unit
from grader.model.worked.lines import worked_solution
from grader.sheets.views import QuestionView


def letters_of(path, part, seed):
    asked = question(load_file(path), seed)
    return {text: letter for letter, text in asked.options(asked.exercise.parts[part]).items()}


def test_properties_follow_the_pick_which_is_shown_by_name():
    ex, seen = load_file(EXAMPLES / "sphere.py"), set()
    for asked in (question(ex, seed) for seed in range(12)):
        seen.add((QuestionView(asked, "pdf").statement.split()[3], asked.values["rho"], asked.values["c"]))
    assert seen == {("copper", 8933, 385), ("iron", 7870, 447), ("nickel", 8900, 444)}


def test_a_pick_decides_a_formula_and_a_choice(tmp_path):
    path = write_own(
        tmp_path,
        """
ex.ask(ex.step("x", Piecewise((2 * L, metal == "iron"), (3 * L, True)), "m", ""), "")
ex.ask_choice("magnetic", "", right={"Yes": metal == "iron", "No": metal != "iron"}, reasoning="")""",
    )
    seen = set()
    for seed in range(8):
        givens, answers = grader.solve(path, seed=seed).values()
        option = {letter: text for text, letter in letters_of(path, "magnetic", seed).items()}[
            answers["magnetic"]
        ]
        seen.add((givens["metal"], answers["x"] / givens["L"], option))
    assert seen == {("iron", 2, "Yes"), ("copper", 3, "No")}


def test_a_given_to_read_off_is_in_the_solution_alone(tmp_path):
    lines = """
e = ex.given("e", "emissivity", 0.2, 0.9, 0.1, shown=False)
ex.ask(ex.step("E", e * q, "W/m²", ""), "")"""
    asked = question(load_file(write_own(tmp_path, lines)))
    assert "e" not in {*asked.variables, *(given.name for given in QuestionView(asked, "pdf").givens)}
    first = worked_solution(asked)[0]
    assert (first.reasoning, first.chain) == ("Read off the emissivity.", ("e", "0.5"))


def test_the_regime_follows_the_draw_which_keeps_clear_of_the_limit():
    path, seen = EXAMPLES / "plate.py", set()
    for seed in range(25):
        answers = grader.solve(path, seed=seed)["answers"]
        seen.add(regime := "Turbulent." if answers["Re"] > 5e5 else "Laminar.")
        assert answers["regime"] == letters_of(path, "regime", seed)[regime]
        assert answers["Re"] != approx(5e5, rel=0.025)
    assert len(seen) == 2


def test_all_that_apply_must_be_given_and_no_more():
    path = EXAMPLES / "plate.py"
    fast, cold, wide, _ = map(
        letters_of(path, "more", 1).get, ("Faster air.", "Colder air.", "A wider plate.", "")
    )
    answers = (f"{cold}, {fast}", fast, f"{fast} {cold} {wide}")
    assert [grader.mark(f"{path}.more", a, seed=1).verdict == "correct" for a in answers] == [
        True,
        False,
        False,
    ]


def test_a_whole_number_has_no_tolerance(tmp_path):
    path = write_own(tmp_path, 'ex.ask(ex.step("n", ceiling(5 * sigma * T0**4 / q), "", ""), "", whole=True)')
    givens = {"T0": 900, "q": 100}  # 1860.2
    assert [grader.mark(f"{path}.n", n, givens=givens).score for n in ("1861", "1860", "1862")] == [1, 0, 0]


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("Btu/h·ft²", 3.154591),
        ("Btu/h·ft·°F", 1.730735),
        ("Btu/lbm", 2326),
        ("psia", 6894.757),
        ("gpm", 6.30902e-5),
        ("cfm", 4.719474e-4),
    ],
)
def test_units_of_american_textbooks(text, factor):
    assert parse_unit(text).factor == approx(factor, rel=1e-6)


def test_an_unusual_unit_keeps_its_factors_in_si():
    assert parse_unit("atm m").si.text == "Pa m"
