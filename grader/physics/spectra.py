"""A black body's spectrum: Planck's constants, the share below a wavelength, and the table of that share."""

import math

from grader import radiation
from grader.model.declaring.lookups import Column, Lookup
from grader.model.formulas.expressions import numeric
from grader.model.measures.units import parse_unit
from grader.model.quantities import constant

C1 = constant("C1", "first radiation constant", radiation.C1 * 1e24, "W µm⁴/m²", by_hand=3.742e8)
C2 = constant("C2", "second radiation constant", radiation.C2 * 1e6, "µm K", by_hand=14388)


def _rows_around(wavelength: float, T: float) -> Lookup | None:
    product = 1e6 * wavelength * T
    if not 1000 <= product < math.inf:
        return None
    stride = 100 if product < 10_000 else 500
    start = product // stride * stride
    low, high = ((x, round(radiation.fraction_below(1e-6, x), 4)) for x in (start, start + stride))
    columns = Column(r"\lambda T", parse_unit("µm K")), Column("f", parse_unit(""))
    return Lookup(*columns, product, (low, high), is_exact=False)


fraction_below = numeric(radiation.fraction_below, takes=("m", "K"), gives="", tex="f")
fraction_below.lookup = staticmethod(_rows_around)
fraction_below.python = """\
from math import exp, pi
from scipy.integrate import quad
def fraction_below(wavelength, T):
    x = 0.014387769 / (wavelength * T)
    return 15 / pi**4 * quad(lambda u: u**3 * exp(-u) / (1 - exp(-u)), x, x + 60)[0]"""


def fraction_table(up_to: float) -> str:
    """The black-body fraction as Markdown, from λT = 1000 µm K to at least `up_to` µm K.

    Linear interpolation in it is right to 0.0003. It is the same for every student, so it hints at nothing.
    """
    blocks = [
        r"**Black-body fractions.** The share $f(\lambda, T)$ of a black body's emission that lies below the "
        r"wavelength $\lambda$ depends only on the product $\lambda T$, here in µm K. Add the heading of a "
        r"column to that of a row to get $\lambda T$, and interpolate linearly between neighbouring values.",
        _fraction_block(range(1000, 10_000, 1000)),
    ]
    if up_to > 9900:
        blocks.append(_fraction_block(range(10_000, math.ceil(up_to) + 500, 5000)))
    return "\n\n".join(blocks)


def _fraction_block(starts: range) -> str:
    offsets = range(0, starts.step, starts.step // 10)
    rows = [[r"$\lambda T$", *(f"+{offset}" for offset in offsets)], ["---:"] * (1 + len(offsets))]
    for start in starts:
        fractions = (radiation.fraction_below(1e-6, start + offset) for offset in offsets)
        rows.append([f"**{start}**", *(f"{fraction:.4f}" for fraction in fractions)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
