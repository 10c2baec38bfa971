"""Markdown and LaTeX as HTML that shows offline, with no script and no style attribute."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from grader.maths.mathml import math_to_mathml, terms_to_mathml
from grader.maths.shapes import by_shape
from grader.maths.tokens import LatexError
from grader.sheets.images.own_pictures import picture_at, remembered
from grader.sheets.markup.code import code_html
from grader.sheets.markup.markdown import alignment, description, needs_blocks, new_parser

_MAY_BE_TOO_LONG = 80  # characters of LaTeX
_inline_mathml = by_shape(math_to_mathml)


@remembered
def markdown_html(text: str) -> Markup:
    return Markup(_renderer().render(text))


@remembered
def markdown_inline_html(text: str) -> Markup:
    """One line of Markdown, without a paragraph round it."""
    return markdown_html(text) if needs_blocks(text) else Markup(_renderer().renderInline(text))


@lru_cache(maxsize=4096)
def math_html(tex: str, display: bool = False) -> Markup:
    try:
        if display and len(tex) > _MAY_BE_TOO_LONG and len(terms := terms_to_mathml(tex)) > 1:
            return Markup(f'<span class="long-formula scroll">{"<wbr>".join(terms)}</span>')
        return Markup(math_to_mathml(tex, True) if display else _inline_mathml(tex))
    except LatexError:  # `build` has refused it, and it must not keep anybody from their marks
        return Markup("<code>{}</code>").format(tex)


def picture_html(address: object, alt: str) -> str:
    if not (placed := picture_at(address)):
        return str(Markup("[{}]").format(description(alt)))
    encoded, width = placed.on_screen
    tag = Markup('<img class="picture" src="{}" alt="{}" width="{}">')
    return str(tag.format(encoded.uri, description(alt), width))


@cache
def _renderer() -> MarkdownIt:
    parser = new_parser()
    parser.options["highlight"] = code_html
    for rule in ("math_inline", "math_inline_double", "math_block"):
        parser.add_render_rule(rule, _math)
    for rule in ("th_open", "td_open"):
        parser.add_render_rule(rule, _cell)
    parser.add_render_rule("image", _picture)
    parser.add_render_rule("table_open", lambda *_: '<div class="table scroll"><table>\n')
    parser.add_render_rule("table_close", lambda *_: "</table></div>\n")
    return parser


def _math(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    token = tokens[index]
    return str(math_html(token.content.strip(), token.type != "math_inline"))


def _picture(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    return picture_html(tokens[index].attrs["src"], tokens[index].content)


def _cell(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    token = tokens[index]
    return f'<{token.tag} class="{alignment(token.attrGet("style"))}">'
