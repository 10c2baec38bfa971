"""The view factor between rectangles at a right angle, in the ratios that its chart goes by."""

from grader.model.formulas.expressions import numeric
from grader.radiation import perpendicular_rectangles


def view_round_corner(width_from: float, width_to: float) -> float:
    """Both widths are in lengths of the shared edge."""
    return perpendicular_rectangles(1, width_from, width_to)


corner_view = numeric(view_round_corner, takes=("", ""), gives="", tex=r"\mathrm{chart}")
