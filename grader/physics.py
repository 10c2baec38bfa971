"""grader.radiation as symbols, for the steps of an exercise."""

import math

from grader import radiation
from grader.model.expressions import Expr, numeric
from grader.model.quantities import constant
from grader.model.units import ZERO_CELSIUS

# View factors are written Φ, and flows carry a dot.
NOTATION = {"F": r"\Phi", "Q": r"\dot{Q}", "q": r"\dot{q}"}

sigma = constant("sigma", "Stefan–Boltzmann constant", radiation.SIGMA, "W/(m² K⁴)", by_hand=5.67e-8)
wien = constant("b_W", "Wien's displacement constant", radiation.WIEN * 1e6, "µm K", by_hand=2898)

fraction_below = numeric(radiation.fraction_below, takes=("m", "K"), gives="", tex="f")


def in_celsius(*temperatures: Expr) -> dict[Expr, Expr]:
    """The changes of the mistake of putting these temperatures into a formula in °C."""
    return {temperature: temperature - ZERO_CELSIUS for temperature in temperatures}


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
