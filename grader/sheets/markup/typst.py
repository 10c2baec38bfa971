"""Markdown and LaTeX as Typst markup. All text goes in as string literals, so it stays text."""

import re

from markdown_it.tree import SyntaxTreeNode

from grader.maths.typst import math_to_typst, typst_string
from grader.sheets.images.own_pictures import picture_at, remembered
from grader.sheets.markup.code import language_of
from grader.sheets.markup.fitting import displayed, shrunk_to_fit
from grader.sheets.markup.markdown import alignment, description, parse

_CONTROLS = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]+")
_LONG_MATRIX = 120  # characters of LaTeX, from which one within a line may be wider than the line
_LONGEST_NUMBER = 14  # characters; a table with more in a cell holds prose, which can wrap
_WRAPPERS = {"em": "emph", "strong": "strong", "blockquote": "quote(block: true)"}


def text_typst(text: str) -> str:
    return f"#{typst_string(_CONTROLS.sub(' ', text))};" if text else ""


def math_typst(tex: str, display: bool = False) -> str:
    maths = math_to_typst(tex.strip())
    if not maths:
        return ""
    return displayed(tex.strip()) if display else f"${maths}$"


@remembered
def markdown_typst(text: str, inline: bool = False) -> str:
    return _children(parse(text, inline=inline))


def _children(node: SyntaxTreeNode) -> str:
    gap = "\n\n" if node.type in ("root", "list_item", "blockquote") else ""
    return gap.join(map(_written, node.children))


def _written(node: SyntaxTreeNode) -> str:
    match node.type:
        case "text":
            return text_typst(node.content)
        case "softbreak":
            return " "
        case "hardbreak":
            return "#linebreak();"
        case "code_inline":
            return f"#raw({typst_string(node.content)});"
        case "fence" | "code_block":
            return _code(node.content.rstrip(), language_of(node.info))
        case "math_inline" if len(node.content) > _LONG_MATRIX and r"\begin" in node.content:
            return f"#box({shrunk_to_fit(math_typst(node.content))});"
        case "math_inline" | "math_inline_double" | "math_block":
            return math_typst(node.content, node.type != "math_inline")
        case "em" | "strong" | "blockquote":
            return f"#{_WRAPPERS[node.type]}[{_children(node)}];"
        case "link" if node.attrs["href"]:
            return f"#link({typst_string(str(node.attrs['href']))})[{_children(node)}];"
        case "image":
            return _picture(node)
        case "heading":
            return f"#heading(level: 3, outlined: false)[{_children(node)}];"
        case "bullet_list":
            return f"#list({_arguments(node.children)});"
        case "ordered_list":
            return f"#enum(start: {int(node.attrs.get('start', 1))}, {_arguments(node.children)});"
        case "hr":
            return "#line(length: 100%, stroke: 0.4pt);"
        case "table":
            return _table(node)
    return _children(node)


def _picture(node: SyntaxTreeNode) -> str:
    alt, placed = description(node.content), picture_at(node.attrs["src"])
    if placed is None:
        return text_typst(f"[{alt}]")
    width, image = f"{placed.width:.2f}pt", placed.file.typst(placed.width, alt=alt)
    paragraph = node.parent.parent if node.parent and len(node.siblings) == 1 else None
    if paragraph and paragraph.type == "paragraph":
        side = "center" if len(paragraph.siblings) > 1 else "left"  # alone, it is a choice's option
        return f"#align({side}, layout(room => block(width: calc.min({width}, room.width), {image})));"
    return f"#box(width: {width}, baseline: 50% - 0.3em, {image});"


def _code(code: str, language: str) -> str:
    raw = f"raw(block: true, lang: {typst_string(language) if language else 'none'}, {typst_string(code)})"
    shaded = 'width: 100%, fill: rgb("#f4f6f8"), inset: 6pt, radius: 2pt'
    return f"#block({shaded}, {{set par(justify: false); align(left, {raw})}});"


def _arguments(nodes: list[SyntaxTreeNode]) -> str:
    return ", ".join(f"[{_children(node)}]" for node in nodes)


def _table(table: SyntaxTreeNode) -> str:
    head, *rows = (row.children for section in table.children for row in section.children)
    aligns = "".join(f"{alignment(cell.attrs.get('style'))}," for cell in head)
    body = "".join(f"{_arguments(row)}, " for row in rows)
    code = (
        f"table(columns: {len(head)}, align: ({aligns}), table.hline(), table.header({_arguments(head)}), "
        f"table.hline(stroke: 0.4pt), {body}table.hline())"
    )
    longest = [
        max(len(cell.children[0].content) for cell in column) for column in zip(head, *rows, strict=True)
    ]
    of_numbers = sum(length <= _LONGEST_NUMBER for length in longest)
    return f"#{shrunk_to_fit(code) if of_numbers > 6 else code};"
