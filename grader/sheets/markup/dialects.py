"""How each kind of template writes text, Markdown and mathematics. The converters are imported late."""

from functools import lru_cache
from typing import Any

from jinja2 import Environment, Undefined
from markupsafe import Markup


def dialect_of(name: str) -> str:
    return next((kind for kind in ("html", "typ", "ipynb") if name.endswith(f".{kind}.j2")), "text")


def teach(environment: Environment, dialect: str) -> None:
    {"typ": _typst, "ipynb": _notebook}.get(dialect, _html)(environment)
    environment.autoescape = dialect in ("html", "typ")


def _html(environment: Environment) -> None:
    from grader.sheets.markup.html import markdown_html, markdown_inline_html, math_html

    environment.filters.update(
        markdown=lambda text: markdown_html(str(text)),
        markdown_inline=lambda text: markdown_inline_html(str(text)),
        math=lambda tex, display=False: math_html(str(tex), display),
    )


def _typst(environment: Environment) -> None:
    from grader.figures.typesetting import typst_string
    from grader.sheets.markup.typst import markdown_typst, math_typst, text_typst

    def as_markup(value: Any) -> Markup | Undefined:
        """Typst's own kind of autoescaping: what no filter has converted is printed as text."""
        return value if isinstance(value, Markup | Undefined) else Markup(text_typst(str(value)))

    def literal(value: Any) -> Markup:
        return Markup(str(value).lower() if isinstance(value, int | float) else typst_string(str(value)))

    def sealed(code: Any) -> Markup:
        """Code as one token, however long it is.

        Typst reuses the layout of one student's sheet for the next only if both sources have the same
        number of tokens, so whatever may differ in length goes in as a string.
        """
        return Markup(f"eval({typst_string(str(code))})")

    def content(markup: str) -> Markup:
        return Markup(f"#{sealed(f'[{markup}]')};" if markup else "")

    @lru_cache(maxsize=8192)
    def maths(tex: str, display: bool) -> Markup:
        return content(math_typst(tex, display))

    environment.finalize = as_markup
    environment.filters.update(
        markdown=lambda text: content(markdown_typst(str(text))),
        markdown_inline=lambda text: content(markdown_typst(str(text), inline=True)),
        math=lambda tex, display=False: maths(str(tex), bool(display)),
        literal=literal,
        sealed=sealed,
    )


def _notebook(environment: Environment) -> None:
    from grader.sheets.markup.notebook import markdown_notebook, math_notebook, text_notebook

    environment.filters.update(
        text=lambda text: text_notebook(str(text)),
        markdown=lambda text: markdown_notebook(str(text)),
        markdown_inline=lambda text: markdown_notebook(str(text), inline=True),
        math=lambda tex, display=False: math_notebook(str(tex), display),
        comment=lambda text: " ".join(str(text).replace("\0", "").split()),
    )
