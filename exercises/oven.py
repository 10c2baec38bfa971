"""A triangular oven: two grey walls, and an insulated one that opens a second path between them."""

import math

from grader import FRACTION, SIGNED, Exercise, Figure, Values, root
from grader.physics import NOTATION, sigma

ex = Exercise(
    "oven",
    "A triangular oven",
    stars=2,
    topics=["enclosures", "view factors", "insulated walls", "resistance networks"],
    notation=NOTATION | {"q": r"\dot{Q}'", "R": "R'"},
    statement=r"""
        An oven is a very long duct whose cross-section is a triangle of sides $L_1$, $L_2$ and $L_3$. The
        heater (1) is held at $T_1$, and the load (2) at $T_2$. The third wall (3) is perfectly insulated.
    """,
    assumptions=[
        "Steady state, and heat moves by radiation alone. No radiation escapes at the ends.",
        "Each wall is flat, grey, opaque and diffuse, with uniform temperature and uniform radiosity.",
        r"$\Phi_{ij}$ is the fraction of the radiation leaving $i$ that reaches $j$.",
        "A prime marks a quantity for one metre of oven. The heat flow is positive from heater to load.",
    ],
)

L1 = ex.given("L1", "width of the heater", 0.6, 1.6, 0.02, "m", example=1)
L2 = ex.given("L2", "width of the load", 0.6, 1.6, 0.02, "m", example=1.4)
L3 = ex.given("L3", "width of the insulated wall", 0.6, 1.6, 0.02, "m", example=1.2)
T1 = ex.given("T1", "temperature of the heater", 750, 1400, 5, "K", example=1100)
eps1 = ex.given("eps1", "emissivity of the heater", 0.6, 0.95, 0.01, example=0.85)
T2 = ex.given("T2", "temperature of the load", 350, 600, 5, "K", example=450)
eps2 = ex.given("eps2", "emissivity of the load", 0.3, 0.9, 0.01, example=0.5)
ex.require((L1 < L2 + L3) & (L2 < L1 + L3) & (L3 < L1 + L2),
    "each side of a triangle is shorter than the other two together")
ex.require(eps1 * eps2 > 0, "every real surface has an emissivity above 0")
ex.keep(L1 < 0.75 * (L2 + L3), L2 < 0.75 * (L1 + L3), L3 < 0.75 * (L1 + L2))

F12 = ex.step("F12", (L1 + L2 - L3) / (2 * L1), "",
    "In a triangle, the crossed strings are the two sides themselves, and the third is the uncrossed one.",
    within=FRACTION)
F13 = ex.step("F13", 1 - F12, "", "The flat heater cannot see itself, so the rest reaches the wall.",
    within=FRACTION, also=[(L1 + L3 - L2) / (2 * L1)])
F23 = ex.step("F23", 1 - F12 * L1 / L2, "",
    "Reciprocity gives the load's view of the heater, and the wall fills the rest of its view.",
    within=FRACTION, also=[(L2 + L3 - L1) / (2 * L2)])
R1 = ex.step("R1", (1 - eps1) / (eps1 * L1), "m⁻¹",
    "A surface resistance lies between the heater's black-body emissive power and its radiosity.")
R2 = ex.step("R2", (1 - eps2) / (eps2 * L2), "m⁻¹", "The load has one too, since it reflects some radiation.")
R_w = ex.step("R_w", 1 / (L1 * F13) + 1 / (L2 * F23), "m⁻¹",
    "The insulated wall passes on all it receives, so the path by way of it is two spaces in series.")
R12 = ex.step("R12", 1 / (L1 * F12 + 1 / R_w), "m⁻¹",
    "That path runs in parallel with the direct one from heater to load, so their conductances add.")
q = ex.step("q", sigma * (T1**4 - T2**4) / (R1 + R12 + R2), "W/m",
    "All the heat crosses the heater's surface, the space and the load's surface in turn.", within=SIGNED)
J1 = ex.step("J1", sigma * T1**4 - q * R1, "W/m²",
    "The heater's radiosity (surface brightness per area) drops below a black body's as it gives off heat.")
J2 = ex.step("J2", sigma * T2**4 + q * R2, "W/m²",
    "The load takes heat in, so its radiosity exceeds a black body's.", also=[J1 - q * R12])
J3 = ex.step("J3", (L1 * F13 * J1 + L2 * F23 * J2) / (L1 * F13 + L2 * F23), "W/m²",
    "The wall's radiosity is a mean of the other two, weighted by how much it sees of each.",
    also=[(L1 * F13 * J1 + L2 * F23 * J2) / L3, J1 - (J1 - J2) / (L1 * F13 * R_w)])
ex.balance(L1 * F13 * (J1 - J3), L2 * F23 * (J3 - J2),
    "What the insulated wall gains from the heater, it loses to the load.", start=J1, gives=J3)
T3 = ex.step("T3", root(J3 / sigma, 4), "K",
    "No net heat crosses the wall's surface resistance, so it is as bright as a black wall would be.")

ex.ask(F12, "Find the view factor from the heater to the load.", example=0.6)
ex.ask(q, "Find the net heat flow that the load receives, per metre of oven.", points=3, example=39467)
ex.ask(T3, "Find the temperature of the insulated wall.", points=2, example=947.47)

ex.mistake("view factor reversed", "This is the view factor from the load to the heater, not the other way.",
    {F12: F12 * L1 / L2})
ex.mistake("direct path only", "The insulated wall keeps no heat, but it does pass radiation on to the load.",
    {R12: 1 / (L1 * F12)})
ex.mistake("mean temperature",
    "The wall does not settle halfway between the other two temperatures. Its balance is in radiosities.",
    {T3: (T1 + T2) / 2})


@ex.figure("""The oven's triangular cross-section, to scale. The load is the base, the heater is the left
    side, and the right side is insulated. A wavy arrow runs from the heater to the load.""")
def draw(fig: Figure, v: Values) -> None:
    x = (v.L1**2 + v.L2**2 - v.L3**2) / (2 * v.L2)
    y = math.sqrt(v.L1**2 - x**2)
    fig.insulation(*fig.line((v.L2, 0), (x, y), style="grey"))
    fig.line((x, y), (0, 0), style="hot")
    fig.line((0, 0), (v.L2, 0), style="cold")
    fig.wave((0.5 * x + 0.06 * v.L2, 0.48 * y), (0.55 * v.L2, 0.04 * y))
    heater = "\n".join(["heater 1", v.label("L1"), v.label("T1"), v.label("eps1")])
    fig.label((x / 2, y / 2), heater, math.degrees(math.atan2(y, x)) + 90, leader=3)
    wall = f"wall 3\n{v.label('L3')}\n$T_3$"
    fig.label(((x + v.L2) / 2, y / 2), wall, math.degrees(math.atan2(y, x - v.L2)) - 90, leader=5)
    load = f"load 2: {v.label('L2')}\n{v.label('T2')}, {v.label('eps2')}"
    fig.label((v.L2 / 2, 0), load, "below", leader=2)
