"""The Markdown that wording is written in: CommonMark with tables and dollar mathematics, without HTML."""

import re
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

_BLOCK = re.compile(r"\n *(?:```|~~~|\|.*\|)|^ *```.*\n")
_BESIDE_A_DIGIT = re.compile(r"\$([\\^_][^$\n]*)(?<!\\)\$")


def new_parser() -> MarkdownIt:
    """Whoever renders with it must say how a picture is written: a sheet loads nothing from elsewhere."""
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes"])
    parser.inline.ruler.before("escape", "math_beside_digit", _math_beside_digit)
    # Without digits beside them, the dollar signs of "$5 or $10" stay text.
    return parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)


def _math_beside_digit(state: StateInline, silent: bool) -> bool:
    """Mathematics that starts as no price does, such as that of 20$^\\circ$C or 2$\\times$3."""
    found = _BESIDE_A_DIGIT.match(state.src, state.pos, state.posMax)
    if found:
        if not silent:
            state.push("math_inline", "math", 0).content = found[1]
        state.pos = found.end()
    return bool(found)


_parser = cache(new_parser)


def parse(text: str, *, inline: bool = False) -> SyntaxTreeNode:
    in_line = inline and not needs_blocks(text)
    return SyntaxTreeNode(_parser().parseInline(text) if in_line else _parser().parse(text))


def needs_blocks(text: str) -> bool:
    """Whether it holds fenced code or a table, which cannot be set within a line."""
    return bool(_BLOCK.search(text))


def description(alt: str) -> str:
    """A picture's description as plain text."""
    return " ".join(re.sub(r"[$\\]", "", alt).split())


def alignment(style: object) -> str:
    """The alignment of a table's cell, which the parser gives as a style."""
    return str(style or "").removeprefix("text-align:") or "left"
