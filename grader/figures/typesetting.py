"""The Typst compiler, for figures and sheets."""

import re
import tempfile
import threading
from functools import cache
from typing import TYPE_CHECKING, Literal

from grader.errors import RadgraderError
from grader.maths.typst import typst_string as typst_string

if TYPE_CHECKING:
    import typst

_TIMESTAMP = 946_684_800  # fixed, so that the same source gives the same bytes
_VIEW_BOX = re.compile(rb'viewBox="0 0 ([\d.]+) ([\d.]+)"')

_compilers = threading.local()


def compile_typst(
    source: str, format: Literal["pdf", "svg", "png"], *, ppi: float = 144, system_fonts: bool = False
) -> bytes:
    """Compile a document, which can read no files. An SVG or PNG must be a single page."""
    output, *others = compile_pages(source, format, ppi=ppi, system_fonts=system_fonts)
    if others:
        raise RadgraderError(f"a picture in {format.upper()} holds one page, but the document has several")
    return output


def compile_pages(
    source: str, format: Literal["pdf", "svg", "png"], *, ppi: float = 144, system_fonts: bool = False
) -> list[bytes]:
    """A picture for each page, or the one PDF."""
    import typst

    try:
        output = _compiler(system_fonts).compile(
            input=source.encode("utf-8", "replace"), format=format, ppi=ppi, timestamp=_TIMESTAMP
        )
    except typst.TypstError as error:
        raise RadgraderError(f"Typst could not typeset this: {error.message}") from error
    return [output] if isinstance(output, bytes) else list(output or ())


def page_size(content: str) -> tuple[float, float]:
    """The width and height of some markup, in points."""
    size = _VIEW_BOX.search(compile_typst(f"#set page(width:auto,height:auto,margin:0pt)\n{content}", "svg"))
    assert size is not None
    return float(size[1]), float(size[2])


def _compiler(system_fonts: bool) -> "typst.Compiler":
    import typst

    compilers: dict[bool, typst.Compiler] = vars(_compilers).setdefault("by_fonts", {})
    if system_fonts not in compilers:
        # The root is gone before the first compilation, so there is nothing under it to read.
        with tempfile.TemporaryDirectory(prefix="radgrader-typst-") as root:
            compilers[system_fonts] = typst.Compiler(
                root=root, font_paths=_fonts(system_fonts), ignore_system_fonts=not system_fonts
            )
    return compilers[system_fonts]


@cache
def _fonts(system_fonts: bool) -> "typst.Fonts":
    import typst

    return typst.Fonts(include_system_fonts=system_fonts)
