"""A student's notebook."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from grader.errors import RadgraderError
from grader.model.sheet import Sheet
from grader.sheets.images.pictures import rasterise
from grader.sheets.templating import Templates
from grader.sheets.views import PartView, QuestionView, sheet_context

TEMPLATE = "notebook.ipynb.j2"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form"}  # nbformat's key, and Colab's
_NO_PARTS = "_PARTS = {}"  # filled in here, so that answer_cell.py.j2 stays Python that the sandbox can run


def notebook_bytes(sheet: Sheet, templates: Templates) -> bytes:
    cells: list[dict[str, Any]] = []
    context = sheet_context(sheet, "notebook")
    rasterise(figure for question in context["questions"] for figure in question.figures)

    # A template makes each cell with a call block, so no text inside one can start another.
    def add(kind: str, caller: Callable[[], str]) -> str:
        text, metadata = caller().strip("\n"), {}
        if kind == "code" and "\ndef answer(" in text:
            text, metadata = text.replace(_NO_PARTS, _parts_table(context["questions"]), 1), _FOLDED
        source = text.splitlines(keepends=True)
        cell = {"cell_type": kind, "id": f"cell-{len(cells) + 1}", "metadata": metadata, "source": source}
        cells.append(cell | {"execution_count": None, "outputs": []} if kind == "code" else cell)
        return ""

    templates.render(
        TEMPLATE,
        **context,
        text_cell=partial(add, "markdown"),
        code_cell=partial(add, "code"),
    )
    if not any(sheet.code in line for cell in cells for line in cell["source"]):
        raise RadgraderError(f"{TEMPLATE} must put the sheet code in a cell, or no notebook could be marked.")
    notebook = {"cells": cells, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    text = json.dumps(notebook, ensure_ascii=False, indent=1, sort_keys=True) + "\n"
    return text.encode("utf-8", "replace")


def _parts_table(questions: list[QuestionView]) -> str:
    lines = [
        f"    {json.dumps(part.key, ensure_ascii=False)}: {_takes(part)},"
        for q in questions
        for part in q.parts
    ]
    return "\n".join(["_PARTS = {", *lines, "}"])


def _takes(part: PartView) -> str:
    if part.kind == "table":
        return f'("table", {len(part.cells)}, {len(part.columns)})'
    if part.options:
        return f'("{"any" if part.is_many else "one"} of", "{part.letters}")'
    return '"whole number"' if part.is_whole else f'"{part.kind}"'
