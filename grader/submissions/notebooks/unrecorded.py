"""Parts under which a student wrote something that `answer` never recorded, as a comment or a bare print."""

import ast
import re
from collections.abc import Iterator, Mapping

from grader.listing import some_of
from grader.model.reading import Reading
from grader.sandbox.cells import Cell, Notebook
from grader.sandbox.source import filled_calls, is_untouched, parse

# These three as templates/notebook.ipynb.j2 writes them. Under another template nothing is found.
_PROMPT = re.compile(r"\*\*\(([a-z]+)\)\*\* ")
_EXERCISE = re.compile(r"## \d+\\?\. ")
_GIVENS = re.compile(r"# Givens of ([\w-]+)")
_QUOTED_KEY = re.compile(r"""["'“‘]([\w-]+\.\w+)""")
_RESULT = re.compile(r"(?<![\w.])(\d+[.,]\d+|\d{3,})")  # unlike the numbers in a handout's own comments
_HANDOUTS_OWN = re.compile(r"over=\(.*?\)|#.*\bcolumns .*|# row .*")


def note_unrecorded(reading: Reading, notebook: Notebook, keys: Mapping[tuple[str, str], str]) -> None:
    """Tells the student and the instructor. `keys` are the sheet's, by exercise and letter."""
    accounted = {name.partition("[")[0] for name in (*reading.all_answers, *reading.errors)}
    if accounted.issuperset(keys.values()):
        return
    found = []
    for place, cells in _sections(notebook):
        named = [key for cell in cells for key in _QUOTED_KEY.findall(cell.source) if key in keys.values()]
        key = named[0] if named else keys.get(place)
        if key is None or key in accounted or any(_calls_answer(cell) for cell in cells):
            continue
        if written := next(filter(_is_written_in, reversed(cells)), None):
            found.append(key)
            accounted.add(key)
            reading.errors[key] = (
                f"You wrote in {written.label}, but no answer is recorded. "
                f'Run answer("{key}", ...) with your result in place of the dots.'
            )
    if found:
        reading.flags.append(
            f"Something is written under {some_of(found)}, but `answer` recorded nothing. "
            "If it holds a result, set the mark with `radgrader adjust`."
        )


def _sections(notebook: Notebook) -> Iterator[tuple[tuple[str, str], list[Cell]]]:
    """The cells below each prompt, with its exercise and letter."""
    exercise, place, cells = "", None, list[Cell]()
    for cell in notebook.cells:
        prompt = None if cell.is_code else _PROMPT.match(cell.source)
        givens = _GIVENS.search(cell.source)
        if prompt or givens or (not cell.is_code and _EXERCISE.match(cell.source)):
            if place:
                yield place, cells
            exercise = exercise if prompt else givens[1] if givens else ""
            place, cells = (exercise, prompt[1]) if prompt else None, []
        else:
            cells.append(cell)
    if place:
        yield place, cells


def _calls_answer(cell: Cell) -> bool:
    """What becomes of such a call, under a mistyped name too, is told elsewhere."""
    return cell.is_code and any(call.part for call in filled_calls(cell.source))


def _is_written_in(cell: Cell) -> bool:
    if not cell.is_code:
        return bool(cell.source.strip())
    tree = parse(cell.source)
    if tree is None or _RESULT.search(_HANDOUTS_OWN.sub("", cell.source)):
        return True
    return not all(isinstance(each, ast.Import | ast.ImportFrom) or is_untouched(each) for each in tree.body)
