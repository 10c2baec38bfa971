"""The drawing vocabulary that exercises use."""

from grader.figures.axes import Axes
from grader.figures.figure import Figure
from grader.figures.geometry import Point, arc_points, polar

__all__ = ["Axes", "Figure", "Point", "arc_points", "polar"]
