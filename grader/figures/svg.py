"""Pieces of inline SVG for the charts. They use presentation attributes only, to suit a strict page."""

import re
from html import escape

from grader.figures.styles import INK

WIDTH = 420
FONT_SIZE = 13
CHARACTER_WIDTH = 7.4  # of a digit, or a generous average letter, in a wide sans-serif font
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(content: str) -> str:
    return escape(NOT_IN_XML.sub("", content))


def document(title: str, height: float, body: list[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {WIDTH} {height:g}" '
        f'font-family="sans-serif" font-size="{FONT_SIZE}" fill="{INK}"><title>{escaped(title)}</title>'
        f'<rect width="{WIDTH}" height="{height:g}" fill="#fff"/>{"".join(body)}</svg>'
    )


def text(x: float, y: float, content: str, anchor: str, room: float = WIDTH, upright: bool = False) -> str:
    """Text that is too long for its room is shortened, and shows in full under the pointer."""
    most = max(2, int(room / CHARACTER_WIDTH + 1e-6))
    inner = escaped(content)
    if len(content) > most:
        inner = f"{escaped(content[: most - 1])}…<title>{inner}</title>"
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{turn}>{inner}</text>'


def rule(x1: float, y1: float, x2: float, y2: float, colour: str = INK) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def bar(x: float, y: float, width: float, height: float, colour: str, tip: str = "") -> str:
    shape = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{colour}"'
    return f"<rect {shape}><title>{escaped(tip)}</title></rect>" if tip else f"<rect {shape}/>"
