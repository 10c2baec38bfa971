import math

import pytest

from grader.marking.typed import Quantity, Unreadable, WrongDimension, read_quantity
from grader.marking.typed.limits import MAX_LENGTH, MAX_NESTING
from grader.model.measures.units import parse_unit

# (unit asked for, value in SI): the ways to type it
READABLE = {
    ("W", 7418): [
        *(7418, 7418.0, [7418], [["7418"]], "7418", " 7418 ", "+7418", "7418.", "7418 W.", "7418W"),
        *("7 418 W", "7\u202f418\u00a0W", "7'418", "7’418 W", "7.418,0 W", "7,418.0 W", "7_418"),
        *("Q = 7418 W", "Q: 7418", "Q = 0.5*14836 = 7418 W", "7418 J/s", "7418 (W)", "7418 Watt"),
        *("7418.0*watt", "14836*watt/2", "７４１８ Ｗ", "٧٤١٨", "7418 w", "np.float64(7418.0)", "[7418]"),
        *("7418 kg m^2/s^3", "7418 joules per second", "7,418e3", "7,418·10³ W", "Q(t=0) = 7418"),
    ],
    ("W", 7420): [
        *("7.42 kW", "7,42 kW", "7.42e3", "7.42E+03 W", "7.42*10^3 W", "7.42×10³ W", "7.42 x 10^3 W"),
        *("7.42x10^3", "7.42 10^3 W", "7.42*10**3", "7.42 kw", "7.42 KW", "≈ 7.42 kW", "~7.42 kW"),
        *("ca. 7.42 kW", "7.42 kilowatts", "7.42 Kilowatt", "7.42 [kW]", "0.00742 MW"),
        *(r"$7.42\,\mathrm{kW}$", r"7{,}42\text{ kW}", r"\dot{Q} \approx 7.42 \times 10^{3}\ W"),
        r"\SI{7.42}{kW}",
    ],
    ("W", 1234567.8): ["1.234.567,8", "1,234,567.8", "12,34,567.8", "1 234 567,8 W"],
    ("W", -17.4379): ["−17,4379 W", "-17.4379", "– 17.4379 W", "(-17.4379) W"],
    ("W", 0.0025): ["2.5 mW"],
    ("kW", 7420): [7.42, "7.42", "7420 W"],
    ("K", 359.15): [
        *("86 °C", "86°C", "86 C", "86 c", "86 degC", "86 deg C", "86 ℃", "86 ºC", "86° C", "86°"),
        *("86 degrees Celsius", "86 degree_Celsius", "86 Celsius", r"86\,^{\circ}\mathrm{C}", "86 (°C)"),
        *("359.15 k", "359.15 °K", "359.15 Kelvin", "186.8 °F", "186.8 F", "86 °C = 359.15 K"),
    ],
    ("°C", 359.15): [86, "86", "359.15 K"],
    ("ΔK", 25): ["25", "25 °C", "25 K", "45 °F", "25 delta_degree_Celsius"],
    ("K/s", 1.9 / 60): ["1.9 °C/min", "1.9 K/min", "114 K/h", "1.9 C/min", "1.9 K min⁻¹", "1.9 deg/min"],
    ("K/s", 0.031685): ["0.031 685", "31.6850 mK/s"],
    ("W/m²", 191): [
        *("191 W/m2", "191 W m-2", "0.191 kW·m⁻²", "191 Wm^-2", "191 W/m^(2)", "191 W.m-2", "191 w/M2"),
        *("191.0 watt / meter ** 2", "191.0*watt/meter**2", "191 watts per square metre", "0.0191 W/cm²"),
        *(r"191\,\frac{\mathrm{W}}{\mathrm{m}^2}", r"191 \mathrm{W\,m^{-2}}", "191 W per meter squared"),
    ],
    ("W/(m² K)", 12): ["12 W/m^2K", "12 W/m²/K", "12 W/m²·K", "12 W/(m2 K)", "12 Wm-2K-1", "12 W/m²°C"],
    ("W/(m K)", 2): ["2 W/mK", "2 W/m-K", "2 w/mk"],
    ("W/K", 2000): ["2 W/mK"],
    ("J/(kg K)", 4180): ["4.18 kJ/kgK", "4.18 KJ/KG K", "4.18 J/(g °C)"],
    ("1/m²", 3.6): ["3.6 1/m²", "3.6/m²", "3.6 / meter ** 2", "3.6 1 / meter ** 2", "3.6 m^-2", "3.6 [1/m2]"],
    ("1/m²", 1): ["1 / meter ** 2"],
    ("µm", 5e-7): ["0.5", "0.5 um", "0.5 µm", "0.5 micron", "500 nm", r"0.5\,\mu m", "5e-7 m"],
    ("s", 3240): ["54 min", "54 Min", "0.9 h", "54 minutes", "3240 S", "53 min 60 s", "0 h 54 min"],
    ("°", math.pi / 6): [30, "30°", "30 deg", "30 degrees", "pi/6 rad", "asin(1/2) rad"],
    ("", 0.25): [
        *("1/4", ".25", "0,25", "0,250", "25 %", "25%", "25 percent", "¼", r"\frac{1}{4}", r"\frac14"),
        *("0.25 dimensionless", "0.25 [-]", "2^-2", "sin(30°)^2", r"25\%"),
    ],
    ("%", 0.25): [25, "25", "25 %"],
    ("", 1.5): ["1½", "1 ½"],
    ("", math.sqrt(0.5)): ["sqrt(2)/2", "√2/2", "1/√2", r"\frac{\sqrt{2}}{2}", "cos(45°)", "1/sqrt2"],
    ("", 1 - 1 / math.pi): ["1 - 1/pi", "1−1/π", "1 - 1/np.pi"],
}


@pytest.mark.parametrize(
    ("asked", "value", "typed"), [(*key, typed) for key, ways in READABLE.items() for typed in ways]
)
def test_has_one_reading(asked, value, typed):
    assert [reading.value for reading in read_quantity(typed, parse_unit(asked))] == [pytest.approx(value)]


def test_a_comma_before_three_digits_is_read_both_ways():
    assert read_quantity("7,418 W", parse_unit("kW")) == [
        Quantity(7418, "7418 W", True, grain=1),
        Quantity(7.418, "7.418 W", True, grain=0.001),
    ]


@pytest.mark.parametrize(
    ("typed", "asked", "shown", "has_unit"),
    [
        ("7,42 kw", "W", "7.42 kW", True),
        (7.42, "kW", "7.42 kW", False),
        ("86 C", "K", "86 °C", True),
        ("12 W/m2K", "W/(m² K)", "12 W/(m² K)", True),
        ("1/4", "", "0.25", False),
        ("30 deg", "°", "30°", True),
    ],
)
def test_says_how_it_was_read(typed, asked, shown, has_unit):
    (reading,) = read_quantity(typed, parse_unit(asked))
    assert (reading.shown, reading.has_unit) == (shown, has_unit)


@pytest.mark.parametrize(
    ("typed", "asked", "message"),
    [
        ("7418 W/m²", "W", "W/m² is a heat flux, but a power (W) is asked for."),
        ("5 mm", "m²", "mm is a length, but an area (m²) is asked for."),
        ("14°", "", "° is an angle, but a pure number is asked for."),
        ("61 %", "°", "% is a pure number, but an angle (°) is asked for."),
        ("3 V", "A", "V is a different kind of quantity, but a value in A is asked for."),
    ],
)
def test_a_wrong_dimension_names_both(typed, asked, message):
    with pytest.raises(WrongDimension) as refusal:
        read_quantity(typed, parse_unit(asked))
    assert str(refusal.value) == message


UNREADABLE = {
    "finite": [math.nan, math.inf, 10**400, "nan", "-inf", "1e999", "9**9**9**9", "1/0", "(7418+0j)", "√-1"],
    "truth value": [True],
    "start with a number": ["True", "W"],
    "not a number": ["print(7418)"],
    "no number": [None, "", " ", [], {"outputs": None}],
    "choice or a range": ["7418 or 5000", "7400±500", "7400 +/- 500", "7400+-500", "Q = 1, Q = 7418"],
    "several values": [[1, 2], "[1, 2]", "7418; 5000", "7418 W 5000 W"],
    "not one number": ["7418 5000", "1.2.3", "0.707 0.293"],
    "not a unit": ["7418 blorps", "7418 W/", "3 dBm"],
    "mW or MW": ["2.5 mw"],
    "inequality": ["Q >= 7418"],
    "brackets": ["(7418"],
    "longer than": ["1" * (MAX_LENGTH + 1)],
    "levels deep": ["(" * (MAX_NESTING + 1) + "1" + ")" * (MAX_NESTING + 1), "1^" * 400 + "1"],
}


@pytest.mark.parametrize(
    ("cause", "typed"),
    [(cause, typed) for cause, ways in UNREADABLE.items() for typed in ways],
    ids=lambda value: str(value)[:30],
)
def test_names_why_it_cannot_be_read(cause, typed):
    with pytest.raises(Unreadable, match=cause):
        read_quantity(typed, parse_unit("W"))


def test_reads_up_to_the_limit_on_nesting():
    assert read_quantity("(" * MAX_NESTING + "2" + ")" * MAX_NESTING, parse_unit(""))[0].value == 2
