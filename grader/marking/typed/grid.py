"""The ways in which text can be laid out as rows of cells."""

import re
from collections.abc import Iterator

_WRAPPER = re.compile(r"(?:[\w.]*(?:Matrix|matrix|array))\((.*)\)", re.DOTALL)
_LABEL = re.compile(r"\A[^\W\d]\w{0,20} ?=")
_LATEX_FRAME = re.compile(r"\\(?:begin|end)\{\w{1,20}\}|\$")
# The likelier a separator is to stand inside a cell, the later it is tried.
_CELL_SEPARATORS = ("\t", "&", "|", ", ", " ", ",")


def layouts(text: str, max_rows: int) -> Iterator[list[list[str]]]:
    """Each cutting of the text into equally long rows, likeliest first. The caller knows the shape."""
    text = re.sub(r"[^\S\n\t]+", " ", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = _LABEL.sub("", _LATEX_FRAME.sub("", text).strip(" \n")).strip(" \n").replace("\\\\", "\n")
    if wrapped := _WRAPPER.fullmatch(text):
        text = wrapped[1]
    if text.startswith("([") and text.endswith("])"):
        text = text[1:-1]
    for lines in _row_cuttings(text):
        rows = [row for line in lines if (row := line.strip(" \n;,|")).strip()]
        if not 0 < len(rows) <= max_rows:
            continue
        # A semicolon that parts neither rows nor cells would be left inside a cell.
        for separator in ";" if any(";" in row for row in rows) else _CELL_SEPARATORS:
            gaps = rows[0].count(separator)
            if all(row.count(separator) == gaps for row in rows):
                yield [[cell.strip() for cell in row.split(separator)] for row in rows]


def _row_cuttings(text: str) -> Iterator[list[str]]:
    for opening, closing in ("[]", "()", "{}"):
        if text.startswith((opening, "[")) and text.endswith((closing, "]")) and opening in text:
            flat = " ".join(text.split())
            rows = re.split(rf"\{closing} ?[,;]? ?\{opening}", flat)
            if len(rows) > 1:
                rows[0] = rows[0].partition(opening)[2].lstrip("[ ")
                rows[-1] = rows[-1].rstrip("], ")
                if closing != "]":
                    rows[-1] = rows[-1].rpartition(closing)[0]
                if opening != "[" and flat.startswith(opening * 2) and flat.endswith(closing * 2):
                    rows[0], rows[-1] = rows[0][1:], rows[-1][:-1]
                yield rows
    text = text.strip("[] \n")
    yield text.split("\n")
    yield re.split("[;\n]", text)
    if "\n" in text:
        yield [" ".join(text.split())]
