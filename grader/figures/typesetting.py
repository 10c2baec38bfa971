"""Typst for figures and sheets: LaTeX mathematics, safe strings and the compiler."""

import re
import tempfile
import threading
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

from grader.errors import RadgraderError

if TYPE_CHECKING:
    import typst

_TIMESTAMP = 946_684_800  # fixed, so that the same source gives the same bytes
_UNSAFE_IN_STRING = re.compile('["\\\\\x00-\x1f\x7f\x85\u2028\u2029]')
_SURROGATE = re.compile("[\ud800-\udfff]")

# What tylax gets wrong is swapped for a private-use character, which it passes through.
_FIRST_PLACEHOLDER = 0xE000
_TEXT = re.compile(r"\\(text|textrm|mbox|textit|textbf)\s*\{((?:\\.|[^{}\\]|\{[^{}]*\})*)\}")
_TEXT_FONTS = {"textit": "italic", "textbf": "bold"}
_DEGREE = re.compile(r"(?:\{\})?\^\s*(?:\{\s*\\circ\s*\}|\\circ(?![A-Za-z]))|\\degree(?![A-Za-z])|°")
_PRIMES = re.compile(r"('{1,3})(?:\^(?:\{([^{}]*)\}|(\w)))?")
_PRIME_SIGNS = {"'": "prime", "''": "prime.double", "'''": "prime.triple"}
_UPRIGHT_D = re.compile(r"\\mathrm\{d\}")  # tylax makes it a differential, with a space before it
_ROMAN_SWITCH = re.compile(r"\{\\rm\s+([^{}]*)\}")  # tylax would set {\rm in} as ∈
_ABSOLUTE = re.compile(r"(?<!\\left)\\lvert(?![A-Za-z])(.*?)\\rvert(?![A-Za-z])")
_SIZED_BRACKET = re.compile(r"\\[bB]igg?[lrm]?(?![A-Za-z])")
_SIGN = re.compile(r"\{,\}|\\.|[,;/\"]", re.DOTALL)
_SIGNS = {
    "{,}": 'class("normal", comma)',
    ",": r"\,",  # a bare comma or semicolon would split the arguments of frac, sqrt or mat
    ";": r"\;",
    "/": 'class("normal", slash)',
    '"': "prime.double",
    "\\ ": "space",
}

_compilers = threading.local()


def typst_string(text: str) -> str:
    """Any text as a Typst string literal."""
    text = _SURROGATE.sub("\ufffd", text)
    return '"' + _UNSAFE_IN_STRING.sub(lambda m: f"\\u{{{ord(m[0]):x}}}", text) + '"'


@lru_cache(maxsize=8192)
def math_to_typst(tex: str) -> str:
    """An author's LaTeX mathematics as Typst mathematics, both without dollar signs."""
    import tylax

    held: dict[int, str] = {}

    def hold(typst_math: str) -> str:
        code = _FIRST_PLACEHOLDER + len(held)
        held[code] = typst_math
        return chr(code)

    def hold_text(match: re.Match[str]) -> str:
        literal = typst_string(_plain_text(match[2]))
        font = _TEXT_FONTS.get(match[1])
        return hold(f" {font}({literal})" if font else literal)

    tex = _TEXT.sub(hold_text, tex)
    tex = _ROMAN_SWITCH.sub(r"{\\mathrm{\1}}", tex)
    tex = _ABSOLUTE.sub(r"\\left|\1\\right|", tex)
    tex = _DEGREE.sub(lambda _: hold(" degree "), tex)
    tex = _PRIMES.sub(lambda m: "^{" + hold(f" {_PRIME_SIGNS[m[1]]} ") + (m[2] or m[3] or "") + "}", tex)
    tex = _UPRIGHT_D.sub(lambda _: "{" + hold(" upright(d) ") + "}", tex)
    tex = _SIZED_BRACKET.sub("", tex)  # tylax drops these brackets, and Typst sizes brackets itself
    tex = _SIGN.sub(lambda m: hold(f" {_SIGNS[m[0]]} ") if m[0] in _SIGNS else m[0], tex)
    # As a slash, \frac{a}{b}(c) would put (c) in the denominator.
    converted: str = tylax.latex_to_typst(tex, options=tylax.L2TOptions(frac_to_slash=False))
    return converted.translate(held).strip()


def _plain_text(tex: str) -> str:
    tex = re.sub(r"\\([,;: ])|\\([%&#_${}])|[{}]", lambda m: " " if m[1] else m[2] or "", tex)
    return tex.replace("~", "\u00a0")


def compile_typst(
    source: str, format: Literal["pdf", "svg", "png"], *, ppi: float = 144, system_fonts: bool = False
) -> bytes:
    """Compile a document, which can read no files. An SVG or PNG must be a single page."""
    import typst

    try:
        output = _compiler(system_fonts).compile(
            input=source.encode("utf-8", "replace"), format=format, ppi=ppi, timestamp=_TIMESTAMP
        )
    except typst.TypstError as error:
        raise RadgraderError(f"Typst could not typeset this: {error.message}") from error
    if not isinstance(output, bytes):
        raise RadgraderError(f"a picture in {format.upper()} holds one page, but the document has several")
    return output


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
