"""A sheet that reflects, transmits and absorbs: the basic properties, and the words for them."""

from grader import FRACTION, Exercise, Figure, Values
from grader.physics import NOTATION, sigma

ex = Exercise("properties", "Reflected, transmitted, absorbed", stars=1, notation=NOTATION,
    topics=["radiative properties", "transmission", "Kirchhoff's law"],
    statement=r"""
        A thin sheet is held at the temperature $T$. The irradiation $G$ falls on one of its faces. Of this,
        $G_\mathrm{ref}$ is reflected and $G_\mathrm{tr}$ passes through. Neither flux includes what the
        sheet itself emits.
    """,
    assumptions=[
        "The sheet is grey and diffuse, with uniform temperature and uniform radiosity on each face.",
        "No radiation arrives from behind.",
        "All fluxes are per unit area of one face, and count as positive.",
    ])

G = ex.given("G", "irradiation of the lit face", 500, 1400, 10, "W/m²", example=900)
G_ref = ex.given("G_ref", "reflected flux", 50, 500, 5, "W/m²", example=180)
G_tr = ex.given("G_tr", "transmitted flux", 50, 600, 5, "W/m²", example=270)
T = ex.given("T", "temperature of the sheet", 280, 420, 1, "K", example=320)
ex.require(G_ref + G_tr <= G, "the sheet cannot reflect and transmit more than it receives")

rho = ex.step("rho", G_ref / G, "",
    "A property is a share of what arrives, so it stays the same however bright the light.", within=FRACTION)
tau = ex.step("tau", G_tr / G, "",
    "This share too is taken of all that arrives, not just of what enters the sheet.", within=FRACTION)
alpha = ex.step("alpha", 1 - rho - tau, "",
    "Absorption cannot be seen from outside, but it is the only fate left for the rest.", within=FRACTION,
    also=[(G - G_ref - G_tr) / G])
ex.balance(G, rho * G + tau * G + alpha * G,
    "Radiation that meets the sheet is reflected, transmitted or absorbed, and none of it vanishes.",
    start=rho, gives=alpha)
E = ex.step("E", alpha * sigma * T**4, "W/m²",
    "The sheet is grey, so by Kirchhoff's law its emissivity equals its absorptivity.")
J = ex.step("J", E + G_ref, "W/m²",
    "The radiosity (surface brightness per unit area) is all that leaves the lit face. The transmitted light "
    "leaves by the other face, and nothing comes through from behind.",
    also=[E + rho * G, E + (1 - alpha - tau) * G])
ex.keep(alpha >= 0.15)

ex.ask(rho, "Find the reflectivity of the sheet.", example=0.2)
ex.ask(tau, "Find its transmissivity.", example=0.3)
ex.ask(alpha, "Find its absorptivity.", example=0.5)
ex.ask(E, "Find the emissive power of the lit face.", points=2, example=297.3)
ex.ask(J, "Find the radiosity of the lit face: its surface brightness per unit area.", points=2,
    example=477.3)
ex.ask_text("summary",
    "Explain in your own words, in a sentence or two each: emissivity, absorptivity, reflectivity, the view "
    "factor, how black and how grey surfaces exchange heat, and surface and space resistances.", points=3,
    rubric=[
        "Emissivity is a surface's emission over that of a black body at the same temperature.",
        "Absorptivity and reflectivity are the shares of the arriving radiation that are absorbed and "
        "reflected. With the transmissivity they add up to one.",
        "A view factor is the share of the radiation leaving one surface that reaches another directly. For "
        "diffuse surfaces it depends on geometry alone.",
        "Black surfaces absorb all that arrives, so their net exchange follows from area, view factor and "
        "the difference of the fourth powers of their temperatures.",
        "Grey surfaces have the same properties at all wavelengths and absorb as well as they emit. They "
        "also reflect, so their exchange is worked out from radiosities.",
        "A surface resistance lies between black-body emissive power and radiosity, and vanishes for a black "
        "surface. A space resistance lies between two radiosities, and is set by area and view factor.",
    ])

ex.mistake("opaque sheet", "The sheet is not opaque: not all that escapes reflection is absorbed.",
    {alpha: 1 - rho})
ex.mistake("black sheet", "This is what a black sheet would emit. A grey one emits less.", {E: sigma * T**4})
ex.mistake("transmitted light counted", "The light that passes through does not leave by the lit face.",
    {J: E + G_ref + G_tr})


@ex.figure("""A level sheet, lit from above. The beam splits into a reflected beam and one that passes
    through, each as wide as its flux. Wavy arrows show the emission from both faces.""")
def draw(fig: Figure, v: Values) -> None:
    def beam(x: float, y: float, rise: float, flux: float) -> None:
        """A broad arrow at 45°, rightwards from (x, y), up if `rise` is 1 and down if it is −1."""
        half = 0.3 * flux / v.G
        edge = [(0, half), (1.25, half), (1.25, half + 0.1)]
        outline = [*edge, (1.7, 0), *((along, -across) for along, across in reversed(edge))]
        fig.polygon(*((x + 0.707 * (a - b), y + 0.707 * rise * (a + b)) for a, b in outline), style="sun")

    fig.rectangle((-2.4, -0.15), (4, 0.15), style="glass")
    beam(-1.4, 1.4, -1, v.G)
    beam(0.15, 0.35, 1, v.G_ref)
    beam(0.15, -0.35, -1, v.G_tr)
    fig.label((-1.5, 1.65), v.label("G"), "above")
    fig.label((1.5, 1.65), v.label("G_ref"), "above")
    fig.label((1.5, -1.65), v.label("G_tr"), "below")
    fig.wave((3.2, 0.2), (3.2, 1.3), "$E$", "right")
    fig.wave((3.2, -0.2), (3.2, -1.3))
    fig.label((-1.4, -0.15), "sheet\n" + v.label("T"), "below")
