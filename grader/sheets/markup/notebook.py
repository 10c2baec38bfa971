"""Text and Markdown for a notebook's text cells, where HTML would be live and dollar signs start maths."""

import re

from markdown_it.tree import SyntaxTreeNode

from grader.maths.parser import portable_latex
from grader.sheets.images.own_pictures import remembered
from grader.sheets.markup.code import language_of
from grader.sheets.markup.html import picture_html
from grader.sheets.markup.markdown import alignment, parse

_SPECIAL = re.compile(r"[\\$<>&`*_\[\]#|~]|^[-+=]|!$|(?<=\d)[.)](?= |$)")
# MathJax reads the finished page, but finds no delimiter that has an element to itself.
_DELIMITERS = {"$": "<span>&#36;</span>", "\\": "<span>&#92;</span>"}
# A bar would end a table's cell, but those between the columns of an array have no other name.
_UNSAFE_IN_MATHS = re.compile(r"\\begin\{array\}\s*\{[^{}<]*\}|\\.|[<|]", re.DOTALL)
_SAFE = {"<": r"\lt ", "|": r"\vert ", r"\|": r"\Vert ", "\\ ": "~"}
_RULES = {"left": ":--", "center": ":-:", "right": "--:"}


def text_notebook(text: str) -> str:
    """Any text as one line of Markdown that shows just that text."""
    line = re.sub(r"[\x00-\x20\x7f\x85\u2028\u2029]+", " ", text)
    return _SPECIAL.sub(lambda sign: _escaped(sign, line), line)


def math_notebook(tex: str, display: bool = False) -> str:
    tex = " ".join(_UNSAFE_IN_MATHS.sub(lambda m: _SAFE.get(m[0], m[0]), portable_latex(tex)).split())
    return tex and (f"$${tex}$$" if display else f"${tex}$")


@remembered
def markdown_notebook(text: str, inline: bool = False) -> str:
    return _children(parse(text, inline=inline))


def _escaped(sign: re.Match[str], line: str) -> str:
    if sign[0] in ".)" and not line[: sign.start()].isdigit():  # only a leading number starts a list
        return sign[0]
    return _DELIMITERS.get(sign[0]) or f"&#{ord(sign[0])};"


def _children(node: SyntaxTreeNode) -> str:
    gap = "\n\n" if node.type in ("root", "list_item", "blockquote") else ""
    return gap.join(map(_written, node.children))


def _written(node: SyntaxTreeNode) -> str:
    match node.type:
        case "text":
            return text_notebook(node.content)
        case "softbreak":
            return " "
        case "hardbreak":
            return "  \n"
        case "code_inline":
            return f"{node.markup} {node.content} {node.markup}"
        case "fence" | "code_block":
            fence = "`" * max(3, 1 + max(map(len, re.findall("`*", node.content))))
            return f"{fence}{language_of(node.info)}\n{node.content.rstrip()}\n{fence}"
        case "math_inline" | "math_inline_double" | "math_block":
            return math_notebook(node.content, node.type != "math_inline")
        case "em" | "strong":
            return f"{node.markup}{_children(node)}{node.markup}"
        case "blockquote":
            return "> " + _children(node).replace("\n", "\n> ")
        case "link":
            return f"[{_children(node)}](<{node.attrs['href']}>)"
        case "image":  # as HTML, since Markdown cannot give it a width
            return picture_html(node.attrs["src"], node.content)
        case "heading":
            return f"### {_children(node)}"
        case "bullet_list" | "ordered_list":
            marks = (f"{item.info}{item.markup} " for item in node.children)
            items = zip(marks, map(_children, node.children), strict=True)
            return "\n".join(mark + item.replace("\n", "\n" + " " * len(mark)) for mark, item in items)
        case "hr":
            return "---"
        case "table":
            head, *rows = (row.children for section in node.children for row in section.children)
            lines = [[_children(cell).replace("|", r"\|") for cell in row] for row in (head, *rows)]
            lines.insert(1, [_RULES[alignment(cell.attrs.get("style"))] for cell in head])
            return "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return _children(node)
