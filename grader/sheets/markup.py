"""Markdown and LaTeX as HTML that shows offline, with no script and no style attribute."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from grader.sheets.markdown import alignment, new_parser
from grader.sheets.mathml import mathml


@lru_cache(maxsize=4096)
def markdown_html(text: str) -> Markup:
    return Markup(_renderer().render(text))


@lru_cache(maxsize=4096)
def markdown_inline_html(text: str) -> Markup:
    """One line of Markdown, without a paragraph round it."""
    return Markup(_renderer().renderInline(text))


@lru_cache(maxsize=4096)
def math_html(tex: str, display: bool = False) -> Markup:
    return Markup(mathml(tex, display))


@cache
def _renderer() -> MarkdownIt:
    parser = new_parser()
    for rule in ("math_inline", "math_inline_double", "math_block"):
        parser.add_render_rule(rule, _math)
    for rule in ("th_open", "td_open"):
        parser.add_render_rule(rule, _cell)
    return parser


def _math(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    token = tokens[index]
    return str(math_html(token.content.strip(), token.type != "math_inline"))


def _cell(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    token = tokens[index]
    return f'<{token.tag} class="{alignment(token.attrGet("style"))}">'
