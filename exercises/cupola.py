"""A dome over a floor of two sectors: an enclosure of three surfaces, one of them insulated."""

from math import degrees

from sympy import pi

from grader import FRACTION, SIGNED, Exercise, Figure, Values, root
from grader.figures import polar
from grader.physics import NOTATION, in_celsius, sigma

ex = Exercise("cupola", "A dome over a warm floor", stars=2, notation=NOTATION,
    topics=["enclosures", "view factors", "insulated walls"],
    statement=r"""
        A hemispherical dome (3) of radius $R$ covers a circular floor of two sectors. Sector 1, of angle
        $\varphi$, is grey and heated to $T_1$. The rest of the floor, sector 2, is black and cooled to $T_2$.
        The dome is grey and perfectly insulated. The *surface brightness* $\dot{Q}_i$ is all the radiation
        that leaves surface $i$, emitted and reflected: its radiosity times its area.
    """,
    assumptions=["Steady state, and heat moves by radiation alone.",
        "Each surface is opaque and diffuse, with uniform temperature and uniform radiosity.",
        r"The view factor $\Phi_{ij}$ is the fraction of the radiation leaving $i$ that reaches $j$."])

R = ex.given("R", "radius of the dome", 1.5, 6, 0.1, "m", example=3)
phi = ex.given("phi", "angle of sector 1", 90, 270, 15, "°", example=180, within=(0, 360))
T1 = ex.given("T1", "temperature of sector 1", 100, 400, 5, "°C", example=150)
T2 = ex.given("T2", "temperature of sector 2", 5, 40, 1, "°C", example=20)
eps1 = ex.given("eps1", "emissivity of sector 1", 0.3, 0.85, 0.05, example=0.6)

A1 = ex.step("A1", phi * R**2 / 2, "m²", "With its angle in radians, this is the area of sector 1.")
A2 = ex.step("A2", pi * R**2 - A1, "m²", "Sector 2 is the rest of the floor.")
A3 = ex.step("A3", 2 * pi * R**2, "m²", "The dome is half a sphere.")
F31 = ex.step("F31", A1 / A3, "",
    r"The flat floor sees only the dome, so $\Phi_{13} = 1$. Reciprocity, $A_3 \Phi_{31} = A_1 \Phi_{13}$, "
    "turns that round.", within=FRACTION)
F32 = ex.step("F32", A2 / A3, "", "The same holds for sector 2.", within=FRACTION, also=[F31 * A2 / A1])
F33 = ex.step("F33", 1 - F31 - F32, "", "What misses the floor stays on the dome.", within=FRACTION)
Q_e1 = ex.step("Q_e1", eps1 * sigma * A1 * T1**4, "W",
    "The grey sector's own emission, with its temperature in kelvin.")
Q2 = ex.step("Q2", sigma * A2 * T2**4, "W",
    "The black sector reflects nothing, so its brightness is its emission.")
Q3 = ex.step("Q3", (Q_e1 + Q2) / (1 - F33 - (1 - eps1) * F31), "W",
    "The dome's brightness stands on both sides of the balance. Collect it on one.")
ex.balance(Q3, Q_e1 + (1 - eps1) * F31 * Q3 + Q2 + F33 * Q3,
    "The insulated dome sends out all that reaches it. Its surface brightness (radiosity times area) is fed "
    "by what sector 1 emits and reflects, by sector 2, and by the dome itself.", start=Q_e1, gives=Q3)
Q = ex.step("Q", F32 * Q3 - Q2, "W", "The cooling removes what sector 2 absorbs, less what it emits.",
    within=SIGNED, also=[(1 - F31 - F33) * Q3 - Q2, Q_e1 - eps1 * F31 * Q3])
T3 = ex.step("T3", root(Q3 / (sigma * A3), 4), "K",
    "An insulated grey wall emits what it absorbs, so it is as bright as a black one at its temperature.",
    also=[root(F31 * Q3 / (sigma * A1), 4)])

ex.ask(F31, "Find the view factor from the dome to sector 1.", example=0.25)
ex.ask(F33, "Find the view factor from the dome to itself.", example=0.5)
ex.ask(Q2, "Find the surface brightness of sector 2.", example=5920)
ex.ask(Q3, "Find the surface brightness of the dome.", points=3, example=53348)
ex.ask(Q, "What heat flow must the cooling remove from sector 2? Count removed heat as positive.",
    points=2, example=7417)
ex.ask(T3, "Find the temperature of the dome.", points=2, example=359)

ex.mistake("celsius", "A temperature in °C went into a fourth power. Radiation needs kelvin.",
    in_celsius(T1, T2))
ex.mistake("no reflection", "Sector 1 is grey, so it also reflects part of what the dome sends it.",
    {Q3: (Q_e1 + Q2) / (1 - F33)})
ex.mistake("full sphere", "The dome's area was taken as that of a whole sphere.", {A3: 2 * A3})
ex.mistake("view factor in the dome's emission",
    "The dome's brightness is all that leaves it, in every direction, so no view factor belongs with it.",
    {T3: root(F32 * Q3 / (sigma * A3), 4)})


@ex.figure("A dome, insulated outside, over a circular floor of a hot grey sector and a cool black one.")
def draw(fig: Figure, v: Values) -> None:
    centre, floor, edge = (0, 0), (1, 0.38), 300 - degrees(v.phi)
    fig.sector(centre, floor, edge, 300, style="hot")
    fig.sector(centre, floor, 300, edge + 360, style="black")
    fig.insulation(*fig.arc(centre, 1, 0, 180, style="grey"))
    fig.angle(centre, edge, 300, r"$\varphi$", radius=(0.3, 0.114))
    fig.arrow(centre, polar(centre, 0.98, 55))
    fig.label(polar(centre, 0.72, 55), v.label("R"), "above left")
    fig.label(polar(centre, 1.08, 130), "3: insulated", "above left", leader=3)
    sector1 = f"1: grey, {v.label('eps1')}\n{v.label('T1')}, {v.label('phi')}"
    fig.label(polar(centre, (0.8, 0.3), 228), sector1, "below", leader=6)
    fig.label(polar(centre, (0.9, 0.34), 320), f"2: black\n{v.label('T2')}", "below", leader=6)
