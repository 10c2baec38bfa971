"""Fenced code in wording, coloured for a web page by the classes of question.css."""

from html import escape

LANGUAGES = {"python": "python", "py": "python", "python3": "python", "ipython": "python", "matlab": "matlab"}


def language_of(info: str) -> str:
    """The language that a fence names, if it is one that is coloured."""
    return LANGUAGES.get(info.strip().lower(), "")


def code_html(code: str, info: str, _attributes: str = "") -> str:
    if not language_of(info):
        return escape(code)
    from pygments.lexers import get_lexer_by_name  # type: ignore[import-untyped]
    from pygments.token import Token  # type: ignore[import-untyped]

    classes = {
        **dict.fromkeys((Token.Keyword, Token.Operator.Word), "keyword"),
        **dict.fromkeys((Token.Name.Function, Token.Name.Builtin), "name"),
        **{Token.Literal: "literal", Token.Comment: "comment"},
    }
    pieces = []
    for kind, text in get_lexer_by_name(language_of(info)).get_tokens(code):
        name = next((name for family, name in classes.items() if kind in family), "")
        pieces.append(f'<span class="{name}">{escape(text)}</span>' if name else escape(text))
    return "".join(pieces)
