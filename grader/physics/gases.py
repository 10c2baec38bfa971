"""The emissivity of a flue gas, and the table in which students look it up."""

import itertools

from grader import radiation
from grader.model.declaring.lookups import Column, Lookup, markdown_table
from grader.model.formulas.expressions import numeric
from grader.model.measures.units import parse_unit
from grader.radiation.gases import ATMOSPHERE

_TEMPERATURES = range(600, 1501, 100)
_PATHS = (0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.1, 0.12, 0.14, 0.17, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5)  # atm m


def _entry(T: float, path: float) -> float:
    return round(radiation.gas_emissivity(T, path * ATMOSPHERE), 4)


def _rows_around(T: float, pressure_path: float) -> Lookup | None:
    path = pressure_path / ATMOSPHERE
    for low, high in itertools.pairwise(_PATHS):
        if low <= path <= high and T in _TEMPERATURES:
            columns = Column("pL", parse_unit("atm m")), Column(r"\varepsilon", parse_unit(""))
            return Lookup(*columns, path, ((low, _entry(T, low)), (high, _entry(T, high))), is_exact=False)
    return None


gas_emissivity = numeric(radiation.gas_emissivity, takes=("K", "Pa m"), gives="", tex=r"\varepsilon")
gas_emissivity.lookup = staticmethod(_rows_around)


def gas_table() -> str:
    """`gas_emissivity` as Markdown. Linear interpolation down a column is right to 0.5 %."""
    rows = [[f"**{path:.2f}**", *(f"{_entry(T, path):.4f}" for T in _TEMPERATURES)] for path in _PATHS]
    return (
        r"**Emissivity $\varepsilon(T, pL)$ of steam and carbon dioxide, 2 to 1, in a gas at 1 atm.** "
        "$pL$ is in atm m. Interpolate linearly between rows. Computed from the weighted sum of grey gases "
        "of Smith, Shen and Friedman, *J. Heat Transfer* 104 (1982), 602–608.\n\n"
        + markdown_table(["$pL$", *(f"{T} K" for T in _TEMPERATURES)], rows)
    )
