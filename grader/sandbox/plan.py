"""Which cells run, and what makes up for cells that were deleted, moved or turned into text."""

import itertools
import re
from dataclasses import replace

from grader.sandbox.cells import Notebook
from grader.sandbox.inside.protocol import Step
from grader.sandbox.launch import answer_cell
from grader.sandbox.request import RunRequest
from grader.sandbox.source import filled_calls, parts_named, python_in_text_cells

_GIVENS_MARK = re.compile(r"# Givens of ([\w-]+)")


def plan(notebook: Notebook, request: RunRequest) -> list[Step]:
    disguised = _code_in_disguise(notebook)
    cells = [cell for cell in notebook.cells if cell.is_code or cell.number in disguised]
    has_counts, counts = any(cell.execution_count for cell in cells), itertools.count(1)
    steps = [
        Step(
            number=cell.number,
            label=cell.label,
            count=cell.execution_count or (0 if has_counts else next(counts) if cell.source.strip() else 0),
            source=cell.source,
            was_run=bool(cell.execution_count),
            worked=bool(cell.execution_count and notebook.has_outputs and not cell.error),
            saved_error=": ".join(cell.error or ())[:500],
            opens_exercise=False,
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
            # In a merged cell, the lines above the givens still belong to the exercise before.
            on_top = cells[givens_cell].source.startswith(f"# Givens of {exercise},")
            steps[givens_cell]["assign" if on_top else "fallback"].update(givens)
        elif first_answer is not None:
            # An earlier exercise may have left other values under the same names.
            to_come = set[str]().union(*answered[first_answer:])
            others = [i for i in range(first_answer) if answered[i] or set(given[i]) - to_come]
            start = others[-1] + 1 if others else 0
            steps[start]["assign"].update(givens)
        elif steps:
            steps[0]["fallback"] = givens | steps[0]["fallback"]
    opened: set[str] = set()
    for step, exercises, marked in zip(steps, answered, given, strict=True):
        begun = {name for name, givens in request.givens.items() if givens.items() <= step["assign"].items()}
        step["opens_exercise"] = bool({*exercises, *marked, *begun} - opened)
        opened.update(exercises, marked, begun)
    if any("import marimo" in cell.source for cell in cells):
        # There a name is defined once and cells come in any order, so no exercise's givens replace another's.
        for step in steps:
            step["fallback"], step["assign"] = step["fallback"] | step["assign"], {}
            step["opens_exercise"] = False
    return steps


def _code_in_disguise(notebook: Notebook) -> set[int]:
    """The text cells that are all Python, and not just attempts that code cells have replaced."""
    parts = {cell.number: set(parts_named(cell.source)) for cell in python_in_text_cells(notebook)}
    rivals = [cell for cell in notebook.cells if cell.is_code] if any(parts.values()) else []
    replaced = {call.part for cell in rivals for call in filled_calls(cell.source)}
    return {number for number, named in parts.items() if not named or named - replaced}


def without_definitions(notebook: Notebook) -> Notebook:
    """The sandbox has its own `answer`, and the first cell's would take as long to parse as ten others."""
    definitions = "".join(answer_cell().partition("def answer(")[1:]).strip()
    blank = "\n" * definitions.count("\n")
    cells = [
        replace(cell, source=cell.source.replace(definitions, blank)) if definitions in cell.source else cell
        for cell in notebook.cells
    ]
    return replace(notebook, cells=cells)
