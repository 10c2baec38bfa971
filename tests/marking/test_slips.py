"""Following and locating, on model-labelled slips that were worked by hand for the draws of seed 1."""

import pytest

from grader import Exercise, constant, mark
from grader.authoring.trying import make_question, mark_part
from grader.bank import load_exercise
from grader.marking.follow_through import routes
from grader.marking.marker import mark_reading
from grader.model.reading import Reading

# Seed 1 no longer gives these, since they leave a term untested.
GIVENS = {
    "oven": dict(L1=1.08, L2=1.2, L3=0.94, T1=1305, eps1=0.88, T2=470, eps2=0.41),  # noqa: C408
    "grill": dict(r1=0.31, r2=0.25, h=0.18, T1=1110, T2=345),  # noqa: C408
    "tower": dict(  # noqa: C408
        n=3340, A_m=1.6, A_abs=14.5, G=920, T_sun=5760, lam1=0.2e-6, lam2=1.2e-6, lam3=2.9e-6,
        rho1=0.95, rho2=0.51, eps=0.75, T_abs=1173.15,
    ),
}  # fmt: skip
GROUND = "(1-rho_e)*q_down+e_A=sigma*T_E^4+q_conv"
WRONG_VIEWS = [[0, 0.691, 0.369], [0.793, 0, 0.631], [0.207, 0.309, 0]]


def marked(part, typed, **earlier):
    return mark(part, typed, seed=1, givens=GIVENS.get(part.partition(".")[0]), earlier=earlier)


@pytest.mark.parametrize("guess", ["10000", "12000", "14000"])
def test_a_guess_after_wrong_answers_earns_nothing(guess):
    assert marked("wedge.q_loss", guess, F=WRONG_VIEWS).score == 0


@pytest.mark.parametrize(
    ("part", "typed", "earlier"),
    [
        ("atmosphere.T_E", "249", {"ground": GROUND}),
        ("bowl.T_S", "291.6", {"dTdt": "eps*pi*d^2/4*(qs-2*sigma*T^4)/(m*c)"}),
        ("cupola.Q3", "141300", {"F31": "0.15"}),
        ("wedge.T2", "974.3", {"q_loss": "6278"}),
        ("pipe.q", "87", {"q_bare": "249.1"}),
        ("grill.Q_closed", "3746", {"Q_open": "2658"}),
    ],
)
def test_a_textbook_route_from_the_students_own_answer_is_followed(part, typed, earlier):
    assert marked(part, typed, **earlier).verdict == "follow-through"
    assert marked(part, typed).score == 0


def test_an_impossible_result_keeps_its_credit_with_a_remark():
    result = marked("collector.eta", "1.676", Q_rad="548.8")
    assert (result.verdict, result.score) == ("follow-through", result.max)
    assert "should have raised doubt" in result.message


def test_a_formula_that_is_right_under_the_laws_is_right():
    network = "(qs-sigma*T^4)/((1-eps)/(eps*pi*d^2/2)+1/((1-F_BB)*pi*d^2/2))/(m*c)"
    assert marked("bowl.dTdt", network).verdict == "correct"


def test_a_given_that_is_not_offered_may_cancel():
    assert mark("bowl.initial", "m*c*T0/(m*c)").verdict == "correct"
    assert mark("bowl.initial", "T0*eps + T_S").verdict == "unreadable"


def test_the_students_own_balance_is_followed_into_a_second_state():
    # h (T - 273.15) = eps sigma 273.15^4, with the sky left out as in their balance
    question = make_question(load_exercise("frost"))
    values = question.values
    frost = values["eps"] * 5.670374419e-8 * 273.15**4 / values["h"]
    earlier = {"balance": "h*(T_air - T_w) = eps*sigma*T_w^4"}
    assert mark_part(question, "T_frost", f"{frost:.4g}", earlier).verdict == "follow-through"


@pytest.mark.parametrize(
    ("part", "typed", "words"),
    [
        ("cupola.Q2", "523.6", "area of sector 2"),
        ("bulb.T_G", "337.9", "radius"),
        ("oven.q", "145700", "black"),
        ("tower.Q_in", "4916000", "reflectivity"),
        ("planck.eps", "0.77", "temperature of the source"),
    ],
)
def test_a_slip_that_nobody_declared_is_located(part, typed, words):
    result = marked(part, typed)
    assert result.score == 0 and result.mistake
    assert result.hint.startswith("You get this value if") and words in result.hint


def test_no_name_contradicts_the_other_answers():
    assert marked("thermocouple.error", "-159", T_gas="1112").mistake == "sign"
    swapped = marked("grill.F21", "0.413", F12="0.635")
    assert "swapped" in swapped.mistake and "reciprocity" not in swapped.message


def test_a_wrong_method_is_not_put_down_to_rounding():
    assert "figures" not in marked("oven.T3", "1204").message


def test_a_student_who_can_hand_in_again_is_told_the_step_alone():
    told = marked("cupola.Q2", "523.6").uncorrected()
    assert "surface brightness of sector 2" in told.message and "area" not in told.message
    assert not told.mistake


def test_the_assignment_can_give_a_share_for_a_located_slip():
    question = make_question(load_exercise("cupola"), 1)

    def score(typed, **options):
        return mark_reading([question], Reading("web", {"cupola.Q2": typed}), **options)["cupola.Q2"].score

    assert (score("523.6"), score("523.6", slip_credit=0.5), score("777.7", slip_credit=0.5)) == (0, 0.5, 0)


def test_zero_is_wrong_for_a_tiny_answer_and_blamed_on_nothing():
    exercise = Exercise("photon", "A photon", statement="")
    wavelength = exercise.given("lam", "wavelength", 400, 700, 1, "nm", example=500)
    energy = exercise.step("E", constant("hc", "", 1.986e-25, "J m") / wavelength, "J", "")
    exercise.ask(energy, "")
    question = make_question(exercise)
    zero = mark_part(question, "E", "0", {})
    assert (zero.verdict, zero.mistake) == ("wrong", "")
    assert mark_part(question, "E", "3.97e-19", {}).verdict == "correct"


def test_the_routes_tried_for_one_answer_are_bounded_whatever_came_before(monkeypatch):
    tried, take = [], routes.Routes._taken
    monkeypatch.setattr(
        routes.Routes, "_taken", lambda self, *a: tried.append(self._target) or take(self, *a)
    )
    earlier = {"F12": 0.3, "F13": 0.4, "F34": 0.35, "J": [[71.23456, 33.12345, 50.98765, 47.11111]]}
    assert mark("furnace.Q2", -15.123456, earlier=earlier).score == 0
    assert 1 < tried.count("Q2") <= routes.MOST_ROUTES + 1
