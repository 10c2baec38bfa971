"""Units that are read without Pint come out as Pint has them."""

import itertools
import subprocess
import sys

import pytest

from grader.model.measures.everyday_units import ALONE, SYMBOLS, reduced
from grader.model.measures.units import make_dimension, reduced_by_pint

WORDS = [symbol + power for symbol in SYMBOLS for power in ("", "²", "³", "⁴", "⁻¹", "⁻²")]
SHAPES = ("{}", "1/{}", "W {}", "{}/kg", "J/({} K)", "{} K/(m² sr)", "{} Pa/V")


def test_each_has_pints_names_dimension_and_size():
    texts = [*ALONE, *(shape.format(word) for shape, word in itertools.product(SHAPES, WORDS))]
    read = {text: ours for text in texts if (ours := reduced(text))}
    assert len(read) > 400
    for text, ours in read.items():
        theirs = reduced_by_pint(text)
        assert list(ours.names.items()) == list(theirs.names.items()), text
        assert make_dimension(ours.dimension) == make_dimension(theirs.dimension), text
        assert (ours.zero, ours.one) == pytest.approx((theirs.zero, theirs.one), rel=1e-15, abs=0), text


@pytest.mark.parametrize(
    "text", ["°F", "m/s kg", "W/m/K", "m²²", "m m", "kW/cm²", "J/(kg °C)", "1", "W/()", " "]
)
def test_the_rest_is_left_to_pint(text):
    assert reduced(text) is None


def test_an_exercise_in_everyday_units_loads_without_pint():
    code = "import sys, grader.bank; grader.bank.load_exercise('cupola'); print('pint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
