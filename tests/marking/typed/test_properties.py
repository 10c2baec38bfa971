import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.marking.typed import (
    Unreadable,
    read_equation,
    read_formula,
    read_points,
    read_quantity,
    read_table,
)
from grader.model.measures.units import parse_unit

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)

SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
SYMBOLS = {"a": "a", "T1": "T_{1}", "eps": r"\varepsilon"}
# (unit asked for, unit typed, its size in SI, its zero in SI)
UNITS = [
    ("W", "", 1, 0),
    ("kW", "", 1e3, 0),
    ("W", "kW", 1e3, 0),
    ("W", "J/s", 1, 0),
    ("W", "[MW]", 1e6, 0),
    ("K", "°C", 1, 273.15),
    ("°C", "degF", 5 / 9, 459.67 * 5 / 9),
    ("ΔK", "°C", 1, 0),
    ("K/s", "°C/min", 1 / 60, 0),
    ("W/m²", "kW·m⁻²", 1e3, 0),
    ("W/m²", "W/cm2", 1e4, 0),
    ("1/m", "1/cm", 100, 0),
    ("m", "µm", 1e-6, 0),
    ("", "%", 0.01, 0),
    ("rad", "°", math.pi / 180, 0),
]


def spellings(value):
    mantissa, exponent = f"{value:.11e}".split("e")
    grouped = f"{value:,.3f}"
    return [
        repr(value),
        repr(value).replace(".", ",").replace("-", "−"),
        f"{mantissa}E{exponent}",
        f"{mantissa}*10^{int(exponent)}",
        f"{mantissa} × 10{str(int(exponent)).translate(SUPERSCRIPTS)}",
        rf"{mantissa} \cdot 10^{{{int(exponent)}}}",
        grouped,
        grouped.replace(",", "\u202f"),
        grouped.replace(",", "'"),
        grouped.translate(str.maketrans(",.", ".,")),
    ]


@seeded
@given(
    st.integers(-(10**11), 10**11),
    st.sampled_from(UNITS),
    st.sampled_from(["{} {}", "Q = {} {}", "≈ {} {}.", "${}~{}$"]),
)
def test_any_value_in_any_style_and_unit_reads_back(thousandths, units, frame):
    value, (asked, typed, size, zero) = thousandths / 1000, units
    for spelling in spellings(value):
        readings = read_quantity(frame.format(spelling, typed), parse_unit(asked))
        assert pytest.approx(value * size + zero) in [reading.value for reading in readings]


formulas = st.recursive(
    st.sampled_from([*SYMBOLS, "2", "0.5", "3e-7", "pi"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["({}+{})", "({}-{})", "{}*{}", "{}/{}", "({})**2", "(-{})", "sin({})", "abs({})"]),
        inner,
        inner,
    ),
    max_leaves=12,
)


@seeded
@given(formulas)
def test_a_formula_means_what_it_does_in_python_and_so_do_its_printed_forms(typed):
    values = {"a": 1.3, "T1": 2.9, "eps": 0.7}
    (formula,) = read_formula(typed, SYMBOLS)
    try:
        expected = eval(typed, {"pi": math.pi, "sin": math.sin}, values)
    except ZeroDivisionError:
        expected = math.nan
    for form in (typed, formula.text, formula.latex):
        assert read_formula(form, SYMBOLS)[0].evaluate(values) == pytest.approx(expected, nan_ok=True)


FRAGMENTS = r"0 1 9 10 418 . , ; e E e9 + - * / ^ ** ( ) [ ] { } | = ° % ² ⁻ ½ √ _ $ \ \frac \sqrt"
WORDS = "W m K C k mw dB deg per a T1 eps pi ln log root sin Eq( Matrix("
texts = st.text() | st.lists(st.sampled_from([*FRAGMENTS.split(), *WORDS.split(), " ", "\n"])).map("".join)
answers = st.recursive(
    texts | st.none() | st.booleans() | st.floats() | st.integers(), st.lists, max_leaves=8
)


@seeded
@given(texts | answers)
def test_any_answer_is_read_or_unreadable(answer):
    watt = parse_unit("W")
    with contextlib.suppress(Unreadable):
        assert all(math.isfinite(reading.value) for reading in read_quantity(answer, watt))
    with contextlib.suppress(Unreadable):
        for formula in read_formula(answer, SYMBOLS):
            assert formula.latex.count("{") == formula.latex.count("}")
            assert not math.isinf(formula.evaluate(dict.fromkeys(SYMBOLS, 2.0)))
    with contextlib.suppress(Unreadable):
        assert read_equation(answer, SYMBOLS)
    with contextlib.suppress(Unreadable):
        assert [len(row) for row in read_table(answer, 2, 2)] == [2, 2]
    with contextlib.suppress(Unreadable):
        assert len(read_points(answer, watt, watt)) >= 3
