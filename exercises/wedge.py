"""A long triangular groove: view factors by crossed strings, and an insulated wall that passes heat on."""

from sympy import sqrt

from grader import FRACTION, Exercise, Figure, Values, root
from grader.physics import NOTATION, sigma

ex = Exercise("wedge", "Heat loss from a groove", stars=3, notation=NOTATION | {"q": r"\dot{Q}'"},
    topics=["view factors", "enclosures", "insulated walls"],
    statement=r"""
        The cross-section of a very long groove is a right triangle. One leg is its opening (o), of width $a$.
        The other leg is the grey wall 1, of width $b$, which is held at $T_1$. The hypotenuse is wall 2,
        which is grey and perfectly insulated.
    """,
    assumptions=["Steady state, and heat moves by radiation alone.",
        "Each wall is opaque and diffuse, with uniform temperature and uniform radiosity.",
        "The surroundings are black at 0 K. The opening counts as a flat surface.",
        r"The view factor $\Phi_{ij}$ is the fraction of the radiation leaving $i$ that reaches $j$."])

a = ex.given("a", "width of the opening", 0.15, 0.6, 0.01, "m", example=0.3)
b = ex.given("b", "width of wall 1", 0.15, 0.6, 0.01, "m", example=0.3)
T1 = ex.given("T1", "temperature of wall 1", 700, 1400, 10, "K", example=1000)
eps1 = ex.given("eps1", "emissivity of wall 1", 0.5, 1, 0.05, example=1)
ex.keep(a / b >= 0.5, a / b <= 2)

c = ex.step("c", sqrt(a**2 + b**2), "m",
    "Per metre of groove, which a prime marks, widths stand for areas. That of wall 2 is the hypotenuse.")
Fii = ex.step("Fii", 0, "",
    "All three surfaces are flat, so none sees itself.", within=FRACTION, tex=r"\Phi_{ii}")
F12 = ex.step("F12", (b + c - a) / (2 * b), "",
    "Use crossed strings. The walls share a corner, so one uncrossed string has no length.", within=FRACTION)
F1o = ex.step("F1o", 1 - F12, "",
    "What leaves wall 1 and misses wall 2 escapes.", within=FRACTION, also=[(a + b - c) / (2 * b)])
F21 = ex.step("F21", F12 * b / c, "",
    "Reciprocity turns the view between the walls round.", within=FRACTION, also=[(b + c - a) / (2 * c)])
F2o = ex.step("F2o", 1 - F21, "", "What leaves wall 2 and misses wall 1 escapes too.", within=FRACTION)
Fo1 = ex.step("Fo1", F1o * b / a, "", "Reciprocity holds for the opening as for a wall.", within=FRACTION)
Fo2 = ex.step("Fo2", 1 - Fo1, "",
    "Looking in, the opening sees only the two walls.", within=FRACTION, also=[F2o * c / a])
q1 = ex.step("q1", eps1 * sigma * b * T1**4 / (1 - (1 - eps1) * F12 * F21), "W/m",
    "The surface brightness of wall 1 (radiosity times width) is its emission, plus the reflected part of "
    "its own radiation that comes back by way of wall 2. Collecting it on one side gives the denominator.")
q2 = ex.step("q2", F12 * q1, "W/m",
    "The insulated wall sends out all that reaches it.", also=[F21 * q1 * c / b])
q_loss = ex.step("q_loss", (F1o + F12 * F2o) * q1, "W/m",
    "Part of the brightness of wall 1 leaves at once, and part by way of wall 2.",
    also=[(1 - F12 * F21) * q1, (Fo1 * q1 / b + Fo2 * q2 / c) * a])
ex.balance(q_loss, F1o * q1 + F2o * q2,
    "Nothing enters through the opening, so the loss is what the two walls send through it.",
    start=q1, gives=q_loss)
T2 = ex.step("T2", root(q2 / (sigma * c), 4), "K",
    "An insulated grey wall emits what it absorbs, so it is as bright as a black one at its temperature.",
    also=[root(q_loss * F12 / ((F1o + F12 * F2o) * sigma * c), 4)])

ex.ask_table("F", [[Fii, F12, F1o], [F21, Fii, F2o], [Fo1, Fo2, Fii]],
    r"Find all view factors $\Phi_{ij}$, with $i$ as the row and $j$ as the column.",
    rows=["1", "2", "o"], columns=["1", "2", "o"], points=4.5,
    example=[[0, 0.7071, 0.2929], [0.5, 0, 0.5], [0.2929, 0.7071, 0]])
ex.ask(q_loss, "What heat flow leaves through the opening, per metre of groove? Count a loss as positive.",
    points=3.5, example=11000)
ex.ask(T2, "Find the temperature of wall 2.", points=2, example=841)

ex.mistake("direct loss only",
    "This is only what wall 1 sends straight out. The insulated wall radiates through the opening too.",
    {q_loss: F1o * q1})
ex.mistake("short hypotenuse", "Wall 2 is the hypotenuse, so it is wider than either leg.", {c: b})
ex.mistake("reciprocity upside down",
    "The ratio of widths in the reciprocity rule is upside down: the wider surface has the smaller factor.",
    {F21: F12 * c / b, Fo1: F1o * a / b})


@ex.figure("A right triangle: the opening on top, the hot wall 1 upright, the insulated wall 2 slanting.")
def draw(fig: Figure, v: Values) -> None:
    corner, rim, bottom = (0, 0), (v.a, 0), (0, -v.b)
    fig.insulation(*fig.line(bottom, rim, style="grey"))
    fig.line(corner, bottom, style="hot")
    fig.line(corner, rim, style="dashed")
    fig.angle(corner, 270, 360)
    fig.dimension(corner, rim, f"opening (o), {v.label('a')}", "above")
    fig.dimension(corner, bottom, "\n".join(["wall 1", *map(v.label, ["b", "T1", "eps1"])]), "left")
    fig.label((v.a / 2, -v.b / 2), "wall 2, insulated", "below right", leader=7)
