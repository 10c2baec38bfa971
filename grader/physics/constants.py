"""The constants of radiation, and how its quantities are written."""

from grader import radiation
from grader.model.formulas.expressions import Expr
from grader.model.measures.units import ZERO_CELSIUS
from grader.model.quantities import constant

# View factors are written Φ, and flows carry a dot.
NOTATION = {"F": r"\Phi", "Q": r"\dot{Q}", "q": r"\dot{q}"}

sigma = constant("sigma", "Stefan–Boltzmann constant", radiation.SIGMA, "W/(m² K⁴)", by_hand=5.67e-8)
wien = constant("b_W", "Wien's displacement constant", radiation.WIEN * 1e6, "µm K", by_hand=2898)


def in_celsius(*temperatures: Expr) -> dict[Expr, Expr]:
    """The changes of the mistake of putting these temperatures into a formula in °C."""
    return {temperature: temperature - ZERO_CELSIUS for temperature in temperatures}
