"""Personal worksheets and fair automatic marking. docs/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.assignment.building.creation import new_assignment
    from grader.assignment.building.handouts import build
    from grader.assignment.building.issuing import key
    from grader.assignment.grading.pipeline import adjust, grade
    from grader.authoring.trying import mark, solve
    from grader.authoring.verification.verifying import verify
    from grader.bank import list_exercises
    from grader.errors import RadgraderError
    from grader.figures import Figure
    from grader.model.exercise import Exercise
    from grader.model.formulas.expressions import numeric, root
    from grader.model.quantities import FRACTION, SIGNED, constant
    from grader.model.values import Values

__all__ = [
    "FRACTION",
    "SIGNED",
    "Exercise",
    "Figure",
    "RadgraderError",
    "Values",
    "adjust",
    "build",
    "constant",
    "grade",
    "key",
    "list_exercises",
    "mark",
    "new_assignment",
    "numeric",
    "root",
    "solve",
    "verify",
]

# Imported on first use, so that the command line starts without SymPy.
_HOMES = {
    "assignment.building.handouts": ("build",),
    "assignment.building.creation": ("new_assignment",),
    "assignment.grading.pipeline": ("adjust", "grade"),
    "assignment.building.issuing": ("key",),
    "bank": ("list_exercises",),
    "errors": ("RadgraderError",),
    "figures": ("Figure",),
    "model.exercise": ("Exercise",),
    "model.formulas.expressions": ("numeric", "root"),
    "model.quantities": ("FRACTION", "SIGNED", "constant"),
    "model.values": ("Values",),
    "authoring.trying": ("mark", "solve"),
    "authoring.verification.verifying": ("verify",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"grader.{module}"), name)
    raise AttributeError(f"module 'grader' has no attribute {name!r}")
