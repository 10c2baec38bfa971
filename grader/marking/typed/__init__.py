"""The one reader of what students type. It parses their text and never runs it."""

from grader.marking.typed.errors import Unreadable, WrongDimension
from grader.marking.typed.formula import Formula, read_equation, read_formula
from grader.marking.typed.points import read_points
from grader.marking.typed.quantity import Quantity, read_quantity
from grader.marking.typed.table import read_table

__all__ = [
    "Formula",
    "Quantity",
    "Unreadable",
    "WrongDimension",
    "read_equation",
    "read_formula",
    "read_points",
    "read_quantity",
    "read_table",
]
