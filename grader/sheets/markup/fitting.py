"""Typst markup that keeps a long formula or a wide table on the page."""

from grader.maths.typst import math_to_typst, terms_to_typst

_SURELY_SHORT = 40  # characters of LaTeX; measuring takes time
_SMALLEST = 0.85  # a formula that would have to shrink further is broken into lines, if that helps
_SHRUNK = (
    "let shrunk(body) = {let natural = measure(body).width; if natural <= room.width {body} else "
    "{scale(room.width / natural * 100%, reflow: true, box(width: natural, body))}}"
)


def shrunk_to_fit(code: str) -> str:
    return f"layout(room => {{{_SHRUNK}; shrunk({code})}})"


def displayed(tex: str) -> str:
    """On a line of its own, or on several that break before an equals sign, a plus or a minus."""
    whole = f"$ {math_to_typst(tex)} $"
    if len(tex) < _SURELY_SHORT:
        return whole
    terms = "".join(f"$display({term})$, " for term in terms_to_typst(tex))
    lines = (
        'set par(justify: false, leading: 0.8em); set text(top-edge: "bounds", bottom-edge: "bounds"); '
        "par(terms.map(term => box(shrunk(term))).join(sym.zws))"
    )
    return (
        f"#layout(room => {{{_SHRUNK}; let whole = {whole}; let terms = ({terms}); "
        f"let least = measure(whole).width * {_SMALLEST}; block(width: 100%, align(center, "
        "if least <= room.width or terms.any(term => least <= measure(term).width) "
        f"{{shrunk(whole)}} else {{{lines}}}))}});"
    )
