"""How people of different countries, phones, word processors and calculators type a value."""

import pytest

from grader import Exercise, constant
from grader.authoring.trying import make_question
from grader.marking.marker import mark_reading
from grader.marking.typed import Unreadable, WrongDimension, read_quantity
from grader.model.measures.units import parse_unit
from grader.model.reading import Reading

BTU_PER_HOUR, FOOT = 1055.056 / 3600, 0.3048

# By kind: (unit asked for, value in SI): the ways to type it, with ¦ between them
MEANT = {
    "a unit in the label": {
        ("K", 359.15): "T3 [°C] = 86¦T3 (°C): 86¦T/°C = 86¦T3 in °C = 86¦T, °C = 86¦T [°F] = 186.8¦"
        "T3 [°C] = 359.15 K¦T [°C] = 359.15 - 273.15 = 86¦Temperature in Celsius is 86¦T3(C)=86¦"
        "T3 [°C] = 86 (359 K)¦T3 (f) = 359.15¦T_degC = 86¦86 (in °C)¦86 in Celsius¦T[°C]≈86",
        ("K", 632.15): "T3 [°C] = 359",
        ("W", 7420): "Q/kW = 7,42¦Q (kW) = 7.42¦Q [in kW]: 7.42¦kW: 7.42¦Q_kW = 7.42¦Q/(10^3 W) = 7.42¦"
        "7.42 in kW¦7.42, in kW¦Q/A = 7420¦Q[1] = 7420¦Q_1→2 [kW] = 7.42¦Q (net) [kW] = 7.42¦kW 7.42",
        ("W/m²", 191): "q [kW/m²] = 0.191¦q/(kW/m2) = 0.191¦q / kW m-2 = 0.191",
        ("", 0.944): "eta [%] = 94.4¦η/% = 94,4¦eta in % = 94.4¦eta [-] = 0.944¦%94,4",
        ("s", 3240): "t90 (min) = 54¦t(90%) = 3240¦t90 [h] = 0.9¦(h) 3240",
    },
    "a lead-in": {
        ("K", 359): "Ans. 359 K¦Ans:- 359 K¦=> T3 = 359 K¦f) 359 K¦(f) 359 K¦(c) 359¦f. 359 K¦1f) 359 K¦"
        "1) 359 K¦Q1(f): 359 K¦Answer: 359K¦Ans.359 K¦Ans - 359 K¦∴ T3 = 359 K¦-> 359 K¦• 359 K¦T3:- 359¦"
        "The temperature of surface 3 is 359 K.¦I got about 359 K¦Die Temperatur beträgt ca. 359 K¦"
        "温度为359K¦T3 359 K¦T^4 = 1.66e10 => T = 359 K¦Q3 = 53348 W, so T3 = 359 K¦part (f): 359¦"
        "With eps = 0.6, T3 = 359 K¦T3 = (Q3/(σ A3))^(1/4) = 359 K¦=359¦'359¦359 K = T3¦(iv) 359 K¦"
        '**359 K**¦T3 = **359 K**¦"359 K"¦Q3 = 53348 W\nT3 = 359 K¦T3 = 86 + 273 = 359 K',
        ("", 0.25): "F 3-1 = 0.25¦F3-1 = 0.25¦F[3,1] = 0.25¦F(3→1): 0.25¦A1/A3 = 1/4 = 0.25¦{F: 0.25}¦"
        "View factor from 3 to 1: 0.25¦The view factor for sector 1 is 0.25¦1 - F33 - F32 = 0.25",
        ("W", -17.4): "minus 17.4 W¦negative 17.4¦Q: -17.4¦Q is -17.4 W¦Ans: -17.4¦Q = - 17.4 W¦b) -17.4¦"
        "Q:-17.4¦➖17.4 W¦Q12 -17.4 W",
    },
    "a remark": {
        ("W", 7400): "≈7.4kW (lost)¦7.4 kW lost¦7400 W, removed by the cooling¦7400 in total¦7.4 kW?¦"
        "7400 W is removed from sector 2¦7400 W (2 s.f.)¦7400 (3 sig figs)¦7400 W at T2 = 293 K ✓¦"
        "7400 W (with eps = 0.6)¦7400 W - heat removed¦7400 W (see eq. 13.2)¦7400 W 👍¦7400 W (watts)¦"
        "7400 W or so¦7400 W. I used the network¦7400 W a loss¦Q = 7400 W, T3 = 359 K¦7400 W net",
        (
            "W",
            1286,
        ): "1286 W from 1 to 2¦1286 W (1→2)¦1286 W (1 -> 2)¦1286 from plate 1 to plate 2¦1286 W (1-2)",
        (
            "",
            0,
        ): "0 (convex)¦0, since surface 1 is flat¦0 because it is convex¦zero¦0 (cannot see itself)¦0 convex",
        ("", 1): "1 (all of it reaches 2)¦one¦1 by summation¦F12 = 1 (F11 = 0)",
        ("", 369): "369:1¦369 : 1¦369x¦369 suns¦369 times¦C = 369 [-]",
        ("m", 0.213): "0.213 m min.¦0.213 m (minimum)¦0.213 in total¦21.3 cm from the heater",
        ("K", 359): "359 K in the dome¦359 as expected¦359 K at steady state¦359 K (Kelvin)",
        ("W/m", 11000): "11 kW per metre of groove¦11 kW (per metre)¦11 kW per unit length¦11 kW/m (loss)",
    },
    "a value said twice": {
        ("K", 359.15): "359.15 K (86°C)¦86 °C or 359.15 K¦359.15 K / 86 °C¦359.15 K, i.e. 86 °C",
        ("K", 359): "359 K (86°C)¦359 K = 86 °C¦359 K ≈ 86 °C",
        (
            "",
            0.944,
        ): "0.944 (94.4%)¦94.4 % (0.944)¦0.944 = 94 %¦0.944 or 94.4 %¦Q_water/Q_rad = 2424/2569 = 0.944",
        ("", 0.25): "1/4 (0.25)¦0.25 (1/4)¦1:4¦0.25 → 25 %",
        ("W", 7418): "7418 W ≈ 7 kW¦7.42 kW (7418 W)¦7.42 kW (7418)¦7418 W (25310 Btu/h)¦7418 W ≈ 7400 W",
    },
    "powers of ten": {
        ("m", 2.9e-6): "2.9*10-6 m¦2.9 x 10-6 m¦2,9·10−6 m¦2.9 E -6¦2.9e- 6 m¦2.9e(-6)¦2.9×10¯⁶ m¦2.9 -06¦"
        "2.9*10^(-6)¦2.9*^-6¦2.9D-06¦2.9 X 10 ^ -6 m¦2.9×〖10〗^(-6) m¦2.9ᴇ-6¦2.9*10E-6¦2.9e^-6¦2,9.10-6 m",
        ("W", 7420): "7.42 e 3 W¦7.42×〖10〗^3 W¦7.42x103 W¦7.42 EE 3¦7.42⏨3¦7.42×₁₀^3¦7.42k¦7.42 k W¦"
        "7.42 thousand watts¦7.42 x 10 3 W¦7.42^03",
        ("W", 5920): "5,92.10^3 W¦5.92.10^3 W¦5,92.10³ W¦5.92 . 10^3 W",
        ("W", 5000): "5.10^3 W¦5·10³ W",
        ("W", 1.7e6): "1.7 million W¦1,7 Mio. W¦17 lakh W¦170万 W",
    },
    "digits": {
        (
            "W",
            7420,
        ): "7·42 kW¦7'42 kW¦7420,- W¦7420 W\u202c¦\u202a7420\u202c W¦\u20667420 W\u2069¦7٫42 kW¦7。42 kW",
        ("", 0.25): "0, 25¦0. 25¦0'25¦0·25¦0.25...¦0.25…¦25 per cent¦25 Prozent¦25 por ciento¦250 ‰¦25％",
        ("", 1.5): "1 1/2",
        ("", 2**0.25): "⁴√2¦∜2",
    },
    "names of units": {
        (
            "K",
            359.15,
        ): "86 ⁰C¦86⁰C¦86 ᵒC¦86^oC¦86 Grad Celsius¦86 Celcius¦86 grados centígrados¦86 °С¦86 Grad C¦"
        "86 degrés Celsius¦86 deg. C¦186.8 degrees Farenheit¦186.8 deg F¦86 Â°C¦86摄氏度¦359.15 К¦86 oC¦"
        "646.47 R¦646.47 °R¦646.47 deg R¦646.47 Rankine¦359.15 degrees Kelvin¦"
        "359.15 kelvins¦86∘C¦86 *C¦86 'C",
        (
            "W",
            7420,
        ): r"\SI{7.42}{\kilo\watt}¦\qty{7.42e3}{\joule\per\second}¦7,42 кВт¦7420 Вт¦7.42千瓦¦7.42 ㎾¦"
        r"7.42 kilo watts¦7.42 Kilowat¦7420 vatios¦$\boxed{7.42\ \text{kW}}$",
        (
            "W/m²",
            191,
        ): r"\SI{191}{\watt\per\square\meter}¦\SI{191}{\watt\per\metre\squared}¦191 Вт/м²¦191 W/㎡¦"
        "191 Watt pro Quadratmeter¦191 W/sq. m¦191 W / m 2",
        ("s", 3264): "3264 sec¦3264 secs¦3264 Sekunden¦54 min 24 s¦54:24¦0:54:24¦54min24s¦54.4 mins¦"
        "54 minutes and 24 seconds¦3264 s (54.4 min)¦54.4 min (3264 s)¦3264 seg",
    },
    "a sign in words": {
        (
            "°C",
            265.85,
        ): "minus 7,3 Grad¦7.3 °C below zero¦7.3 (-ve)¦T12 = 7,3 °C (negative)¦(-) 7.3 °C¦零下7.3度¦"
        "moins 7,3 °C¦T = menos 7,3¦-7.3 C°¦-ve 7.3",
        ("kW", -51800): "-51.8 kW, so the lid absorbs 51.8 kW¦-51.8 kW (51.8 kW absorbed)",
    },
    "a comparison": {
        (
            "",
            0.0181,
        ): "Bi = 0.0181 < 0.1¦0.0181 (<0.1)¦Bi = 0,0181 ≪ 1¦0.0181 < 0.1, so lumped¦0.0181, below 0.1",
        ("K", 1471): "T = 1471 K > Tb1¦1471 K (not 1403 K)",
    },
    "a count": {
        ("", 14): "14 foils¦13.2 → 14¦n = 13.2 ≈ 14¦13.2, so 14 foils¦14 (rounded up from 13.2)¦⌈13.2⌉ = 14¦"
        "n > 13.2, so n = 14¦fourteen¦14 foils (12 more)¦14层¦minimum 14",
    },
    "other numbers beside it": {
        ("s", 1066): "1066 s (Simpson, 4 intervals)¦1066 s (Simpson's 1/3 rule)¦1066 s, n = 4",
        ("", 0.215): "0.215 (chart, Z = 0.81, Y = 0.8)¦F1,23 = 0.215¦F 1 2 = 0.215¦1→2: 0.215¦,215¦O.215",
        ("K/s", -0.812): "(dT/dt)0 = -0.812¦dT/dt @ t=0 = -0.812",
    },
    "a unit that the question explains": {
        ("°F", 348.15): "167 deg¦167°¦167 Fº",
        ("mW", 8e-4): "0.8 mw¦0.8 m W",
        ("s", 1068): "17.8 m¦17,8 mn¦17'48\"¦17分48秒",
        ("Btu/(h ft)", 12 * BTU_PER_HOUR / FOOT): "12 Btu/h per unit length",
        ("kg/day", 9 / 86400): "9 kg a day¦9 kg of argon per day¦9 kgs/Day¦9 kg/Tag¦9 кг/сут",
        ("m²", 0.35): "0.35 m 2¦0,35 mètres carrés¦0.35 平方米¦<Quantity(0.35, 'meter ** 2')>",
        ("W/m", 225): "225 W (per m length)¦225 W je Meter",
    },
    "US units": {
        (
            "W",
            25000 * BTU_PER_HOUR,
        ): "25,000 Btu/hr¦25000 BTU/H¦25000 btuh¦25 MBH¦25 kBtu/h¦25000 BTUs per hour¦"
        "0.025 MMBtu/hr¦25k Btu/h",
        ("W/(m² K)", 2 * BTU_PER_HOUR / FOOT**2 * 1.8): "2 Btu/(h ft2 R)¦2 Btu/hr-ft2-F¦2 Btu/h·ft²·°F¦"
        "2 BTU/hr/sq ft/deg F¦2 Btu/(hr*ft^2*R)¦2 Btu/h.ft2.°R¦2 Btu/hrft²°F",
        (
            "m",
            63 * 0.0254,
        ): "63 in¦63 in.¦63\"¦63 inches¦5 ft 3 in¦5' 3\"¦5.25 ft¦5.25'¦63 in from the heater¦63”",
        ("J/(kg K)", 4186.8): "1 Btu/lbm-R¦1 Btu/(lb_m °F)",
    },
}


@pytest.mark.parametrize(
    ("asked", "value", "typed"),
    [(*key, typed) for kind in MEANT.values() for key, ways in kind.items() for typed in ways.split("¦")],
)
def test_is_read_as_it_is_meant(asked, value, typed):
    assert read_quantity(typed, parse_unit(asked))[0].value == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("53.352 W", [53.352, 53352]),
        ("53.352", [53.352, 53352]),
        ("53,352 W", [53352, 53.352]),
        ("53.352 kW (53352 W)", [53352]),
        ("0.352 W", [0.352]),
        ("5.352e3 W", [5352]),
        (53.352, [53.352]),
        ("Ans:-359", [-359, 359]),
        ("7. 42 kW", [42000, 7420]),
    ],
)
def test_a_true_ambiguity_is_read_both_ways(typed, values):
    assert [reading.value for reading in read_quantity(typed, parse_unit("W"))] == pytest.approx(values)


HEDGES = {
    "W": "7418 W (5000 W)¦7418 W or 7480 W¦7418 W or 7000 W¦7418 (5000)¦7418 W, maybe 5000¦5000 W = 7418 W¦"
    "7400-7500 W¦7500–7400 W¦7400 - 7500¦7400 to 7500 W¦7400 W - 7500 W¦"
    "between 7400 and 7500 W¦7418 W / 5000 W¦"
    "7418 W if black, 5000 W if grey¦7418 W with reflection and 5000 W without¦"
    "7418 oder 5000¦7418 W (or -7418 W)¦"
    "5000 W → 7418 W¦Q = 5000 W or Q = 7418 W¦7418 W (Q = 5000 W)¦7418, 5000¦7400~7500 W¦7418\n5000¦±7418 W¦"
    "not 7418 W¦less than 7418 W¦7418 W or more¦>7418¦7418 W (7.418 MW)¦7418 W. 5000 W¦7418 W o 5000 W¦"
    "Q = 5000 W, so maybe Q = 7418 W¦+-7418¦7418 W (or negative)¦7418 W (+ or -)¦5000 < Q < 7418¦7418 W < Q¦"
    "-7418 W or perhaps 7418 W¦7400 up to 7500 W",
    "K": "359 K (90 °C)¦359 K (359 °C)¦359 K = 100 °C¦T [°C] = 359 (359 K)¦359 K or °C¦359 K/°C",
    "": "0.944 (84.4%)¦0 or 1¦0 (or 1)¦0, 1¦0 (1)¦0.25 or 0.3¦0.25 (0.3)¦1 to 2¦0 and 1¦"
    "0.5 maybe 1¦0.3 | 0.7¦0 o 1¦"
    "13 → 14¦13.2 or 14¦14 (13)¦0.25 (probably 1)¦0 (1 also)¦F = 0.25 (F = 0.3)¦F is 0 = 1¦Bi < 0.1",
}


@pytest.mark.parametrize(
    ("asked", "typed"), [(key, way) for key, ways in HEDGES.items() for way in ways.split("¦")]
)
def test_a_hedge_is_not_read(asked, typed):
    with pytest.raises(Unreadable):
        read_quantity(typed, parse_unit(asked))


NOT_UNDERSTOOD = {
    "W": "7.42 kWt/u¦7418 blorps¦0.25*Q3 - 5920¦sigma*300^4¦7418 W * 2¦53348 W * 0.25 - 5920 W¦7,4l8 W¦"
    "7418 W per sector¦17.4- W¦7k42¦Q = 7418 W = A*T^4¦7418 W m-2 lost¦7, 42 kW¦7418 pt",
    "": "1 - F12¦F12/2¦1 - eps¦0.3̅¦A1/A3¦½ A¦0.5 F12",
    "kg/day": "9.3 kg daily¦9.3 kg N2/day¦9.3 kg (for one day)",
}


@pytest.mark.parametrize(
    ("asked", "typed"), [(key, way) for key, ways in NOT_UNDERSTOOD.items() for way in ways.split("¦")]
)
def test_what_is_not_understood_is_not_called_wrong(asked, typed):
    with pytest.raises(Unreadable) as refusal:
        read_quantity(typed, parse_unit(asked))
    assert not isinstance(refusal.value, WrongDimension)


@pytest.mark.parametrize(
    "typed", ["7418 W m-2", "Q [W/m²] = 7418", "7418 W/m² (lost)", "Ans. 7418 J at eps = 0.6"]
)
def test_words_around_a_wrong_unit_do_not_hide_it(typed):
    with pytest.raises(WrongDimension):
        read_quantity(typed, parse_unit("W"))


@pytest.mark.parametrize(
    ("typed", "asked", "is_sure"),
    [
        *(
            (typed, "W", False)
            for typed in ("al menos 17 W", "half of 14836 W", "17 W negativ", "- 17 W", "7 mil W")
        ),
        *((typed, "", False) for typed in ("94.4 yüzde", "root 2", "2(3.5)")),
        ("359°", "K", False),
        ("T -359 K", "K", False),
        *(("0.2 kW/m²", "W/m²", True), ("9 kg/day", "kg/day", True), ("7 W/(m² nm)", "W/(m² µm)", True)),
        *((typed, "W", True) for typed in ("17", "Q = 17 W", "Ans. 17 W (lost)", "It is 17 W from 1 to 2")),
    ],
)
def test_is_unsure_where_it_passed_over_words_that_may_matter(typed, asked, is_sure):
    assert read_quantity(typed, parse_unit(asked))[0].is_sure is is_sure


@pytest.mark.parametrize(
    ("typed", "grain"),
    [
        *(
            ("7420", 10),
            ("7420.0", 0.1),
            ("7.420 kW", 1),
            ("7,4200 kW", 0.1),
            ("7.4200e3", 0.1),
            ("7,420", 10),
        ),
        *(
            ("0.5", 0.001),
            ("0.50000", 1e-5),
            (7420.0, 10),
            ("7418.25", 0.01),
            ("7.420×10³ W", 1),
            ("7 kW", 10),
        ),
    ],
)
def test_grain_is_the_last_figure_written(typed, grain):
    assert read_quantity(typed, parse_unit("W"))[0].grain == pytest.approx(grain)


@pytest.mark.parametrize(("typed", "verdict"), [("0", "wrong"), ("4*10-19 J", "correct")])
def test_a_tiny_key_is_not_zero(typed, verdict):
    ex = Exercise("photon", "A photon", stars=1, topics=["spectra"], statement="Green light.")
    lam = ex.given("lam", "wavelength", 499, 501, 1, "nm", example=500)
    ex.ask(ex.step("E", constant("hc", "a constant", 2e-25, "J m") / lam, "J", "By Planck."), "Its energy?")
    marks = mark_reading([make_question(ex, 1)], Reading("notebook", {"photon.E": typed}))
    assert marks["photon.E"].verdict == verdict
