"""Which cells run, and what makes up for cells that were deleted, moved or turned into text."""

import re

from grader.submissions.notebook_cells import Cell, Notebook
from grader.submissions.notebook_source import filled_calls, parse, parts_named
from grader.submissions.sandbox.inside.protocol import Step
from grader.submissions.sandbox.request import RunRequest

_GIVENS_MARK = re.compile(r"# Givens of ([\w-]+)")
_LOOKS_LIKE_CODE = re.compile(r"\n(?:\w[\w, ]{0,80}=|import |from \S+ import |def |answer\()")


def plan(notebook: Notebook, request: RunRequest) -> list[Step]:
    cells = [cell for cell in notebook.cells if cell.is_code or _is_code_in_disguise(cell, notebook)]
    steps = [
        Step(
            number=cell.number,
            source=cell.source,
            was_text=not cell.is_code,
            tentative=not (cell.is_code or parts_named(cell.source) or _GIVENS_MARK.search(cell.source)),
            assign={},
            fallback={},
        )
        for cell in cells
    ]
    answered = [{part.partition(".")[0] for part in parts_named(cell.source)} for cell in cells]
    given = [_GIVENS_MARK.findall(cell.source) for cell in cells]
    for exercise, givens in request.givens.items():
        first_answer = next((i for i, names in enumerate(answered) if exercise in names), None)
        givens_cell = next((i for i, names in enumerate(given) if exercise in names), None)
        if givens_cell is not None and (first_answer is None or givens_cell <= first_answer):
            steps[givens_cell]["fallback"].update(givens)
        elif first_answer is not None:
            # An earlier exercise may have left other values under the same names.
            start = max((i + 1 for i in range(first_answer) if answered[i]), default=0)
            steps[start]["assign"].update(givens)
        elif steps:
            steps[0]["fallback"] = givens | steps[0]["fallback"]
    return steps


def _is_code_in_disguise(cell: Cell, notebook: Notebook) -> bool:
    """Whether a text cell is all Python, and not just an attempt that code cells have replaced."""
    if not _LOOKS_LIKE_CODE.search(f"\n{cell.source}") or parse(cell.source) is None:
        return False
    if not (parts := parts_named(cell.source)):
        return True
    rivals = [other for other in notebook.cells if other.is_code and any(p in other.source for p in parts)]
    return not set(parts) <= {call.part for other in rivals for call in filled_calls(other.source)}
