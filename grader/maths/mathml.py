"""A formula as MathML Core, which browsers show without a script. templates/question.css has its classes."""

from html import escape

from grader.maths import tree
from grader.maths.parser import parse_latex
from grader.maths.tree import Node, Role

_ACCENTS = {
    **{"dot": "˙", "ddot": "¨", "dddot": "…", "hat": "ˆ", "bar": "¯", "tilde": "˜", "vec": "→", "check": "ˇ"},
    **{"breve": "˘", "acute": "´", "grave": "`", "mathring": "˚"},
}
_WIDE_ACCENTS = {
    **{"widehat": "\u0302", "widetilde": "\u0303", "overrightarrow": "→", "overleftarrow": "←"},
    **{"overbrace": "⏞", "underbrace": "⏟"},
}
_SPACING: dict[str, tuple[float, float]] = {
    **{"binary": (0.222, 0.222), "relation": (0.278, 0.278), "punctuation": (0, 0.167), "large": (0, 0)},
}
_SIZES = {"display": ("true", 0), "inline": ("false", 0), "script": ("false", 1), "sscript": ("false", 2)}
_ALIGNS = {"l": "left", "c": "center", "r": "right"}
_INTEGRALS = "∫∬∭∮∯∰"


def math_to_mathml(tex: str, display: bool = False) -> str:
    formula = parse_latex(tex)
    body = _row(formula if isinstance(formula, tree.Row) else tree.Row((formula,)), False)
    return f'<math display="{"block" if display else "inline"}">{body}</math>'


def terms_to_mathml(tex: str) -> list[str]:
    """A displayed formula in pieces, since a browser breaks no line inside one."""
    terms = tree.terms_of(parse_latex(tex))
    return [_tag("math", _row(term, False), display="inline", displaystyle="true") for term in terms]


def _tag(name: str, *children: str, **attributes: object) -> str:
    written = "".join(f' {key.rstrip("_")}="{value}"' for key, value in attributes.items() if value != "")
    return f"<{name}{written}>{''.join(children)}</{name}>"


def _operator(sign: str, **attributes: object) -> str:
    return _tag("mo", escape(sign), lspace=0, rspace=0, **attributes)


def _space(em: float) -> str:
    # A browser takes no negative width.
    return _tag("mspace", width=f"{em:.3g}em") if em > 0 else _tag("mspace", class_="tight") if em else ""


def _row(row: tree.Row, small: bool) -> str:
    """Spaced by TeX's rules. A browser's own differ with the way in which signs are grouped."""
    pieces: list[str] = []
    before: Role | None = None
    for item, role in zip(row.items, tree.roles_in(row), strict=True):
        left, right = (0, 0) if small or not role else _SPACING.get(role, (0, 0))
        if role == before == "relation":
            left, pieces[-1] = 0, ""
        applied = before == "large" and role in ("ordinary", "large") and not isinstance(item, tree.Fenced)
        if applied or (role == "large" and before in ("ordinary", "closing")):
            left = 0.167
        pieces += (_space(left), _written(item, small), _space(right))
        before = role
    return _tag("mrow", *pieces)


def _written(node: Node, small: bool) -> str:
    match node:
        case tree.Letters(text, upright):
            if text[0].isdigit():
                return _tag("mn", text)
            return _tag("mi", text, mathvariant="normal" if upright and len(text) == 1 else "")
        case tree.Sign(text, role):
            if role == "large":
                return _operator(text)
            return _operator(text, stretchy="false", class_="prime" if small and text[0] in "′″‴⁗" else "")
        case tree.Bracket(text, _, em):
            growing = _operator(text, stretchy="true", symmetric="true")
            # It grows to the tallest thing in its row.
            strut = _tag("mpadded", _tag("mi"), height=f"{em / 2 + 0.2:g}em", depth=f"{em / 2 - 0.3:g}em")
            return _tag("mrow", growing, strut) if em else growing
        case tree.Text(text):
            return _tag("mtext", escape(text.replace(" ", "\u00a0")))
        case tree.Function(name, limits):
            return _operator(name, movablelimits="true") if limits else _tag("mtext", escape(name))
        case tree.Space(em):
            return _space(em) or _tag("mrow")
        case tree.Row():
            return _row(node, small)
        case tree.Scripts():
            return _scripts(node, small)
        case tree.Fraction(top, bottom, bar):
            return _tag(
                "mfrac", _written(top, small), _written(bottom, small), linethickness="" if bar else 0
            )
        case tree.Root(body, degree):
            if degree is None:
                return _tag("msqrt", _written(body, small))
            return _tag("mroot", _written(body, small), _written(degree, True))
        case tree.Fenced(left, body, right):
            sides = [side and _operator(side, stretchy="true", symmetric="true") for side in (left, right)]
            inner = _row(body if isinstance(body, tree.Row) else tree.Row((body,)), small)
            return _tag("mrow", sides[0], inner.removeprefix("<mrow>").removesuffix("</mrow>"), sides[1])
        case tree.Accent(name, body):
            return _accent(name, _written(body, small))
        case tree.Table():
            return _table(node)
        case tree.Sized(size, body):
            display, level = _SIZES[size]
            return _tag("mstyle", _written(body, level > 0), displaystyle=display, scriptlevel=level)
        case tree.Classed(_, body):
            return _written(body, small)
        case tree.Effect(name, body, colour):
            if name in ("phantom", "strut"):
                hidden = _tag("mphantom", _written(body, small))
                return _tag("mpadded", hidden, width=0) if name == "strut" else hidden
            return _tag("mrow", _written(body, small), mathcolor=colour, class_="" if colour else name)


def _scripts(node: tree.Scripts, small: bool) -> str:
    base, stacked = node.base, node.stacked
    shown = _written(base, small)
    if stacked is None:  # the browser moves these to the side in a line of text
        is_sum = isinstance(base, tree.Sign) and base.role == "large" and base.text not in _INTEGRALS
        stacked = is_sum or (isinstance(base, tree.Function) and base.limits)
    elif stacked and isinstance(base, tree.Sign | tree.Function):
        shown = _operator(base[0], movablelimits="false")
    below, above = ("" if each is None else _written(each, True) for each in (node.below, node.above))
    names = ("under", "over") if stacked else ("sub", "sup")
    return _tag(f"m{names[0] if below else ''}{names[1] if above else ''}", shown, below, above)


def _accent(name: str, body: str) -> str:
    if name in ("overline", "underline"):
        return _tag("mrow", body, class_=name)
    if name == "underbrace":
        return _tag("munder", body, _operator(_WIDE_ACCENTS[name], stretchy="true"), accentunder="true")
    if name in _WIDE_ACCENTS:
        return _tag("mover", body, _operator(_WIDE_ACCENTS[name], stretchy="true"), accent="true")
    size = {"dot": "130%", "ddot": "130%", "vec": "60%"}.get(name, "")
    sign = _operator(_ACCENTS[name], stretchy="false", mathsize=size, class_="accent")
    return _tag("mover", body, sign, accent="true")


def _table(table: tree.Table) -> str:
    def cell(row: int, column: int) -> str:
        content, align = table.rows[row][column], _ALIGNS[table.aligns[column]]
        if table.paired and column % 2:  # so that a leading sign has a left side
            content = tree.Row((tree.EMPTY, *content.items))
        lines = {
            "rule-above": row in table.rules,
            "rule-below": row + 1 == len(table.rows) and row + 1 in table.rules,
            "rule-left": column in table.bars,
            "rule-right": column + 1 == len(table.aligns) and column + 1 in table.bars,
        }
        classes = " ".join(name for name, drawn in lines.items() if drawn)
        return _tag("mtd", _row(content, table.size == "script"), columnalign=align, class_=classes)

    rows = (_tag("mtr", *(cell(r, c) for c in range(len(table.aligns)))) for r in range(len(table.rows)))
    display, level = _SIZES[table.size]
    return _tag(
        "mtable", *rows, displaystyle=display, scriptlevel=level, class_="paired" if table.paired else ""
    )
