"""A student's notebook."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from grader.errors import RadgraderError
from grader.model.sheet import Sheet
from grader.sheets.templating import Templates
from grader.sheets.views import sheet_context

TEMPLATE = "notebook.ipynb.j2"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def notebook_bytes(sheet: Sheet, templates: Templates) -> bytes:
    cells: list[dict[str, Any]] = []

    # A template makes each cell with a call block, so no text inside one can start another.
    def add(kind: str, caller: Callable[[], str]) -> str:
        source = caller().strip("\n").splitlines(keepends=True)
        cell = {"cell_type": kind, "id": f"cell-{len(cells) + 1}", "metadata": {}, "source": source}
        cells.append(cell | {"execution_count": None, "outputs": []} if kind == "code" else cell)
        return ""

    templates.render(
        TEMPLATE,
        **sheet_context(sheet, "notebook"),
        text_cell=partial(add, "markdown"),
        code_cell=partial(add, "code"),
    )
    if not any(sheet.code in line for cell in cells for line in cell["source"]):
        raise RadgraderError(f"{TEMPLATE} must put the sheet code in a cell, or no notebook could be marked.")
    notebook = {"cells": cells, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    text = json.dumps(notebook, ensure_ascii=False, indent=1, sort_keys=True) + "\n"
    return text.encode("utf-8", "replace")
