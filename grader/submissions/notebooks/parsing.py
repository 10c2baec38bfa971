"""Bytes to a Notebook. The content decides what a file is, never its name."""

import codecs
import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from grader.errors import UnreadableFile
from grader.files.text import decode_with_strays
from grader.model.sheet_code import find_sheet_codes
from grader.sandbox.cells import Cell, Notebook
from grader.sandbox.printed import printed_answers
from grader.sandbox.source import filled_calls
from grader.submissions.notebooks.conflicts import versions
from grader.submissions.notebooks.marimo import is_marimo, marimo_cells
from grader.submissions.notebooks.scripts import script_cells

MAX_FILE_BYTES = 50 * 2**20
MAX_SOURCE_CHARACTERS = 2_000_000  # of code; text cells carry embedded figures
MAX_CELLS = 5000

_SEND_THE_NOTEBOOK = "Hand in the .ipynb file itself."
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"PK\3\4": "a zip or Office file",
    b"{\\rtf": "a word processor's document",
    b"\x89PNG": "an image",
    b"\xff\xd8": "an image",
}
_NOT_UTF8 = (
    "Some of the file is not UTF-8 and was read as Windows-1252, so signs such as ° may be misread. "
    "Save it again from Jupyter."
)
_CONFLICT = "Git left conflict marks (<<<<<<<) in the file. The side with more answers was marked."
_TEXT_CELLS = ("markdown", "raw", "heading", "html", "plaintext")
# Pictures are most of a notebook, and every search would go through them.
_EMBEDDED = re.compile(r"\]\(data:image/[^)\]]*\)")  # one that is never closed is given up at the next
_SHEET_LINE = re.compile(r"^[ \t]*SHEET[ \t]*=.*", re.MULTILINE)
_SIGN_OF_OUR_CODE = re.compile(r"""^[ \t]*(SHEET[ \t]*=|answer\([ \t]*["'])""", re.MULTILINE)


def parse_notebook(data: bytes) -> Notebook:
    """Read an .ipynb file of format 3 or 4, or its export as a Python script."""
    if len(data) > MAX_FILE_BYTES:
        raise UnreadableFile(
            f"The file is too large: the limit is {MAX_FILE_BYTES >> 20} MB. Clear long outputs."
        )
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise UnreadableFile(f"The file is {kind}, not a notebook. {_SEND_THE_NOTEBOOK}")
    text, notes = _decode(data)
    text = text.strip("\ufeff\0\x1a \t\r\n")
    if not text:
        raise UnreadableFile("The file is empty.")
    if sides := versions(text):
        return _fuller(sides, notes)
    return replace(_from_text(text), notes=notes)


def _fuller(sides: list[str], notes: list[str]) -> Notebook:
    """Of the two sides of a merge conflict, the one with more answers."""
    notebooks = []
    for side in sides:
        with suppress(UnreadableFile):
            notebooks.append(_from_text(side.strip()))
    if not notebooks:
        raise UnreadableFile(
            "Git left conflict marks (<<<<<<<) in the file. Resolve them, and hand it in again."
        )

    def answers(notebook: Notebook) -> tuple[int, int]:
        filled = {call.part for cell in notebook.cells if cell.is_code for call in filled_calls(cell.source)}
        return len(filled), len(printed_answers(notebook))

    return replace(max(notebooks, key=answers), notes=[*notes, _CONFLICT], flags=[_CONFLICT])


def _from_text(text: str) -> Notebook:
    if text.startswith("<"):
        raise UnreadableFile(f"The file is an HTML page, not a notebook. {_SEND_THE_NOTEBOOK}")
    if text.startswith("{"):
        return _from_json(_load(text))
    if _SIGN_OF_OUR_CODE.search(text := _text(text)):
        cells = marimo_cells(text, MAX_CELLS) if is_marimo(text) else script_cells(text)
        return _notebook(cells, metadata=None, has_outputs=False)
    raise UnreadableFile(f"The file is not a notebook. {_SEND_THE_NOTEBOOK}")


def _decode(data: bytes) -> tuple[str, list[str]]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace"), []
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace"), []
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace"), []
    try:
        return data.decode(), []
    except UnicodeDecodeError:
        return decode_with_strays(data), [_NOT_UTF8]


def _load(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        if "}" not in text[error.pos :] or error.msg.startswith("Unterminated"):
            raise UnreadableFile("The notebook is cut off: its end is missing. Hand it in again.") from None
        raise UnreadableFile(
            f"The notebook is damaged at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (ValueError, RecursionError):
        raise UnreadableFile(
            "The file is not a notebook: its nesting or numbers are out of bounds."
        ) from None


def _from_json(document: dict[str, Any]) -> Notebook:
    sheets = _objects(document.get("worksheets")) or [document]  # format 3 has worksheets
    if not any(isinstance(sheet.get("cells"), list) for sheet in sheets):
        raise UnreadableFile(f"The file is JSON, but not a notebook. {_SEND_THE_NOTEBOOK}")
    stored = [cell for sheet in sheets for cell in _objects(sheet.get("cells"))]
    cells = [_cell(number, cell) for number, cell in enumerate(stored[: MAX_CELLS + 1], 1)]
    return _notebook(cells, document.get("metadata"), any(cell.get("outputs") for cell in stored))


def _cell(number: int, stored: dict[str, Any]) -> Cell:
    count = stored.get("execution_count", stored.get("prompt_number"))
    printed, error = "", None
    for output in _objects(stored.get("outputs")):
        if output.get("output_type") == "stream" and output.get("name", output.get("stream")) != "stderr":
            printed += _text(output.get("text"))
        elif output.get("output_type") in ("error", "pyerr"):
            error = _text(output.get("ename")), _text(output.get("evalue"))
    source, is_code = stored.get("source", stored.get("input")), stored.get("cell_type") not in _TEXT_CELLS
    return Cell(
        number,
        source=_text(source) if is_code else _text(_EMBEDDED.sub("]()", _joined(source))),
        is_code=is_code,
        execution_count=count if isinstance(count, int) else None,
        printed=printed,
        error=error,
    )


def _notebook(cells: list[Cell], metadata: Any, has_outputs: bool) -> Notebook:
    if not cells:
        raise UnreadableFile("The notebook is empty: it has no cells.")
    code = "\n".join(cell.source for cell in cells if cell.is_code)
    if len(cells) > MAX_CELLS or len(code) > MAX_SOURCE_CHARACTERS:
        raise UnreadableFile(
            f"The notebook is too large: the limits are {MAX_CELLS} cells "
            f"and {MAX_SOURCE_CHARACTERS:,} characters of code."
        )
    ours = metadata.get("radgrader") if isinstance(metadata, dict) else None
    places = [
        *_SHEET_LINE.findall(code),
        code,
        *(cell.source for cell in cells if not cell.is_code),
        _text(ours.get("sheet")) if isinstance(ours, dict) else "",
    ]
    return Notebook(find_sheet_codes("\n".join(places)), cells, has_outputs)


def _objects(value: Any) -> list[dict[str, Any]]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _joined(value: Any) -> str:
    """A notebook stores text whole or as a list of lines."""
    if isinstance(value, list):
        return "".join([line for line in value if isinstance(line, str)])
    return value if isinstance(value, str) else ""


def _text(value: Any) -> str:
    """With one kind of line end, and none of the lone surrogates that JSON can spell."""
    if "\r" in (text := _joined(value)):
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else text.encode(errors="replace").decode()
