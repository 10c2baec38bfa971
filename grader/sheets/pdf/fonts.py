"""Which fonts a text needs. Typst's own come first, so that a sheet looks the same on every computer."""

import unicodedata
from functools import lru_cache

from grader.figures.typesetting import compile_typst, typst_string

_IN_NO_FONT = "\U0010fffe"  # a noncharacter
_ASCII = bytes(range(128))


def needs_system_fonts(text: str) -> bool:
    beyond_ascii = text.encode(errors="replace").translate(None, _ASCII).decode()
    return any(_is_missing(sign, False) for sign in set(beyond_ascii))


def undrawable(text: str) -> str:
    """The characters that neither Typst's fonts nor this computer's can draw, each once."""
    return "".join(s for s in dict.fromkeys(text) if _is_missing(s, False) and _is_missing(s, True))


@lru_cache(maxsize=16384)
def _is_missing(sign: str, system_fonts: bool) -> bool:
    if sign.isascii() or unicodedata.category(sign) in ("Cc", "Cf", "Zs", "Zl", "Zp"):
        return False
    return _drawn(sign, system_fonts) == _drawn(_IN_NO_FONT, system_fonts)


@lru_cache(maxsize=4)
def _drawn(sign: str, system_fonts: bool) -> bytes:
    """Typst draws the same box for every character that it finds in no font."""
    source = f"#set page(width: 30pt, height: 30pt, margin: 5pt)\n#{typst_string(sign)}"
    return compile_typst(source, "svg", system_fonts=system_fonts)
