"""The Markdown that wording is written in: CommonMark with tables and dollar mathematics, without HTML."""

from functools import cache

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin


def new_parser() -> MarkdownIt:
    # Images are off, because a sheet loads nothing from elsewhere.
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes"]).disable("image")
    # Without digits beside them, the dollar signs of "$5 or $10" stay text.
    return parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)


_parser = cache(new_parser)


def parse(text: str, *, inline: bool = False) -> SyntaxTreeNode:
    return SyntaxTreeNode(_parser().parseInline(text) if inline else _parser().parse(text))


def alignment(style: object) -> str:
    """The alignment of a table's cell, which the parser gives as a style."""
    return str(style or "").removeprefix("text-align:") or "left"
