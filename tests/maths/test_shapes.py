"""A formula that is converted by its shape comes out as it does when it is converted whole."""

import inspect
from random import Random

import pytest

from grader.authoring.trying import make_question
from grader.bank import Bank, load_exercise
from grader.maths.mathml import math_to_mathml
from grader.maths.shapes import by_shape
from grader.maths.tokens import LatexError
from grader.maths.typst import math_to_typst
from grader.model.worked.lines import worked_solution

WHOLE = inspect.unwrap(math_to_typst), math_to_mathml
PLACES = [
    *(
        "{}",
        "-{}",
        "x^{}",
        "x^ {}",
        "x_{}^{}",
        "x^{{{}}}_{{{}}}",
        r"\frac {} x",
        r"\frac{{{}}}{{{}}}",
        r"\sqrt {}",
    ),
    *(
        r"\sqrt[{}]{{{}}}",
        r"\text{{{} apples}}",
        r"\mathbf{{{}}}",
        r"\mathbb{{{}}}",
        r"\mathrm{{m\,{}}}",
        "{} {}",
    ),
    *(
        r"\num{{{}}}",
        r"\SI{{{}}}{{\watt}}",
        r"\ang{{{}}}",
        r"\hspace{{{} em}}",
        r"\ce{{{} H2O}}",
        "{}{{,}}{}",
    ),
    *(
        r"{} \times 10^{{-{}}}",
        r"\begin{{bmatrix}}{}&{}\\{}&1\end{{bmatrix}}",
        r"a\\[{} pt]b",
        "{}°C",
        r"\hat {}",
    ),
    *(
        r"\left({}\right)^4",
        r"\operatorname{{{}}}",
        r"\tag{{{}}}",
        r"\overline{{{}}}",
        r"\mathit{{{}}}",
        "{} .",
    ),
]


def outcome(convert, tex):
    try:
        return convert(tex)
    except LatexError as error:
        return str(error)


@pytest.mark.parametrize("convert", WHOLE)
def test_numbers_in_every_kind_of_place(convert):
    chance, shaped = Random(1), by_shape(convert)
    for place in PLACES * 30:
        numbers = [chance.choice(("12", "0.5", "1234567", "00.10", "3.14159", "7", "1000")) for _ in range(3)]
        assert outcome(shaped, tex := place.format(*numbers)) == outcome(convert, tex), tex


@pytest.mark.parametrize("convert", WHOLE)
def test_the_worked_solutions_of_the_bank(convert):
    converted = []
    shaped = by_shape(lambda tex: converted.append(tex) or convert(tex))
    questions = [make_question(load_exercise(name), seed) for name in Bank().paths for seed in range(3)]
    members = {member for each in questions for line in worked_solution(each) for member in line.chain}
    assert [member for member in members if shaped(member) != convert(member)] == []
    assert len(converted) < 0.7 * len(members)
