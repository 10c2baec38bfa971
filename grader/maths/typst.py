"""A formula as Typst mathematics.

Every sign is escaped and no blank is written, since Typst gives a meaning to both.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from grader.maths import tree
from grader.maths.parser import parse_latex
from grader.maths.shapes import by_shape
from grader.maths.tree import Node, Role

_UNSAFE_IN_STRING = re.compile("[\x00-\x1f\x7f\x85\u2028\u2029]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_NOTHING = 'class("normal",zws)'
_ACCENTS = {
    **{"ddot": "dot.double", "dddot": "dot.triple", "widehat": "hat", "bar": "macron", "widetilde": "tilde"},
    **{"vec": "arrow", "overrightarrow": "arrow", "overleftarrow": "arrow.l", "check": "caron"},
    "mathring": "circle",
}
# Typst gives these the role that TeX does. Others are told theirs.
_PLAIN: dict[Role, str] = {
    "ordinary": "°′″‴⁗∞∂%",
    "binary": "+−±∓×⋅",
    "relation": "=<>≤≥≈≠→⇒",
    "opening": "([{",
    "closing": ")]}",
    "punctuation": ",;",
    "large": "∑∏∫∬∭∮",
}


def typst_string(text: str) -> str:
    """Any text as a Typst string literal."""
    text = text.replace("\\", r"\u{5c}").replace('"', r"\u{22}")
    if not text.isprintable():
        text = _UNSAFE_IN_STRING.sub(lambda m: f"\\u{{{ord(m[0]):x}}}", _SURROGATE.sub("\ufffd", text))
    return f'"{text}"'


@lru_cache(maxsize=8192)
@by_shape
def math_to_typst(tex: str) -> str:
    """An author's LaTeX mathematics as Typst mathematics, both without dollar signs."""
    formula = parse_latex(tex)
    return "" if formula == tree.EMPTY else _written(formula)


def terms_to_typst(tex: str) -> list[str]:
    return [_written(term) for term in tree.terms_of(parse_latex(tex))]


def _written(node: Node) -> str:
    match node:
        case tree.Letters(text, upright):
            letters = text if re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", text) else _joined(map(_escaped, text))
            return f"upright({letters})" if upright and not text[0].isdigit() else letters
        case tree.Sign(text, role):
            return _escaped(text) if text in _PLAIN[role] else _classed(role, _joined(map(_escaped, text)))
        case tree.Bracket(text, role, em):
            grown = f"stretch({_escaped(text)},size:#{em}em)" if em else f"mid({_escaped(text)})"
            return _classed(role, grown) if text and em else grown if text else _NOTHING
        case tree.Text(text):
            return f"upright({typst_string(text)})"
        case tree.Function(name, limits):
            return f"op({typst_string(name)},limits:#{str(limits).lower()})"
        case tree.Space(em):
            return f"#h({em}em);"
        case tree.Row(items):
            # After a space, Typst would take a plus or minus for a number's sign.
            placed = zip(items, tree.roles_in(node), (None, *items), strict=False)
            told = (
                tree.Classed(role, item) if role == "binary" and isinstance(left, tree.Space) else item
                for item, role, left in placed
            )
            return _joined(map(_written, told)) or _NOTHING
        case tree.Scripts():
            return _scripts(node)
        case tree.Fraction(top, bottom, bar):
            sides = _written(top), _written(bottom)
            return "frac({},{})".format(*sides) if bar else "mat(delim:#none,{};{})".format(*sides)
        case tree.Root(body, degree):
            return (
                f"sqrt({_written(body)})" if degree is None else f"root({_written(degree)},{_written(body)})"
            )
        case tree.Fenced(left, body, right):
            sides = _escaped(left) or _NOTHING, _escaped(right) or _NOTHING
            return f"lr({_joined((sides[0], _written(body), sides[1]))})"
        case tree.Accent(name, body):
            return f"{_ACCENTS.get(name, name)}({_written(body)})"
        case tree.Table():
            return _table(node)
        case tree.Sized(size, body):
            return f"{size}({_written(body)})"
        case tree.Classed(role, body):
            return _classed(role, _written(body))
        case tree.Effect(name, body, colour):
            inner = _written(body)
            return {
                "boxed": _framed(f"display({inner})", ("left", "top", "right", "bottom")),
                "cancel": f"cancel({inner})",
                "phantom": f"#hide(${inner}$);",
                "strut": f"#box(width:0pt,hide($display({inner})$));",
                "colour": f'#text(fill:rgb("{colour}"),${inner}$);',
            }[name]


def _escaped(sign: str) -> str:
    return sign if sign.isalnum() or not sign else f"\\{sign}"


def _classed(role: Role, body: str) -> str:
    return f'class("{"normal" if role == "ordinary" else role}",{body})'


def _framed(body: str, sides: Iterable[str]) -> str:
    strokes = "".join(f"{side}:0.05em," for side in sides)
    bounded = f'text(top-edge:"bounds",bottom-edge:"bounds",${body}$)'
    return f"#box(stroke:({strokes}),inset:0.3em,{bounded});" if strokes else body


def _joined(pieces: Iterable[str]) -> str:
    """An empty comment keeps two names apart."""
    joined = ""
    for piece in pieces:
        joined += f"/**/{piece}" if joined[-1:].isalnum() and piece[:1].isalnum() else piece
    return joined


def _scripts(node: tree.Scripts) -> str:
    base = _written(node.base)
    is_operator = isinstance(node.base, tree.Function) or getattr(node.base, "role", "") == "large"
    if node.stacked:
        base = f"limits({base})"
    elif node.stacked is False or (not is_operator and not isinstance(node.base, tree.Letters)):
        base = f"scripts({base})"
    places = (("b", node.below), ("t", node.above))
    return f"attach({base}{''.join(f',{p}:{_written(each)}' for p, each in places if each is not None)})"


def _table(table: tree.Table) -> str:
    def cell(content: tree.Row, align: str, column: int) -> str:
        if table.paired and column % 2:  # so that a leading sign has a left side
            content = tree.Row((tree.EMPTY, *content.items))
        elif table.paired and column:
            content = tree.Row((tree.Space(2), *content.items))
        shown = f"{table.size}({_written(content)})"
        return {"l": f"&{shown}", "r": f"{shown}&"}.get(align, shown)

    def inner(places: tuple[int, ...], count: int) -> str:
        return f"({''.join(f'{place},' for place in places if 0 < place < count)})"

    height, width = len(table.rows), len(table.aligns)
    edges = {"top": 0 in table.rules, "bottom": height in table.rules}
    edges |= {"left": 0 in table.bars, "right": width in table.bars}
    rows = (",".join(map(cell, row, table.aligns, range(len(row)))) for row in table.rows)
    down, across = {"display": (0.6, 1), "inline": (0.45, 1)}.get(table.size, (0.1, 0.4))
    gaps = f"row-gap:#{down}em,column-gap:#{0 if table.paired else across}em"
    lines = f"augment:#(hline:{inner(table.rules, height)},vline:{inner(table.bars, width)})"
    matrix = f"mat(delim:#none,{gaps},{lines},{';'.join(rows)};)"
    return _framed(matrix, (side for side, drawn in edges.items() if drawn))
