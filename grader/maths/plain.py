"""LaTeX without the commands of packages, which MathJax and KaTeX do not know."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from grader.maths import packages
from grader.maths.signs import character
from grader.maths.tokens import TOKEN, LatexError, Tokens

_DEGREE = r"{}^{\circ}"
_SAME_AS = {
    **dict.fromkeys(("°", r"\degree", r"\textdegree"), _DEGREE),
    **dict.fromkeys(("℃", r"\celsius", r"\degreeCelsius", r"\textcelsius"), _DEGREE + r"\mathrm{C}"),
    **dict.fromkeys((r"\micro", r"\textmu"), r"\mathrm{μ}"),
    **dict.fromkeys((r"\permil", r"\textperthousand"), r"\text{‰}"),
    **dict.fromkeys((r"\nonumber", r"\notag", r"\allowbreak", r"\nobreak", r"\mathstrut", r"\strut"), ""),
    **dict.fromkeys((r"\small", r"\normalsize", r"\large", r"\Large", r"\footnotesize", r"\ensuremath"), ""),
    **{r"\ohm": r"\Omega", r"\AA": r"\text{Å}", r"\percent": r"\%", r"\dd": r"\mathrm{d}", '"': "''"},
    **{r"\bm": r"\boldsymbol", r"\pmb": r"\boldsymbol", r"\Bbb": r"\mathbb", r"\cfrac": r"\dfrac"},
    **{r"\coloneqq": ":=", r"\cr": "\\\\", r"\newline": "\\\\", r"\bmod": r"\;\mathrm{mod}\;"},
    **{r"\medspace": r"\:", r"\thickspace": r"\;", r"\euro": r"\text{€}", r"\diameter": r"\varnothing"},
    r"\Pr": r"\mathrm{Pr}",  # Prandtl's number, whose exponent must not stand above it
    **dict.fromkeys((r"\toprule", r"\midrule", r"\bottomrule"), r"\hline"),
    **{rf"\{f}": rf"\operatorname{{{f}}}" for f in ("erf", "erfc", "sgn", "artanh", "arccot", "sech")},
}
# By the number of arguments that each takes.
_MACROS: dict[str, tuple[int, Callable[..., str]]] = {
    r"\si": (1, packages.unit),
    r"\unit": (1, packages.unit),
    **dict.fromkeys((r"\SI", r"\qty"), (2, r"\num{{{}}}\,\si{{{}}}".format)),
    **dict.fromkeys(
        (r"\SIrange", r"\qtyrange"), (3, r"\SI{{{0}}}{{{2}}}\text{{ to }}\SI{{{1}}}{{{2}}}".format)
    ),
    **dict.fromkeys((r"\nicefrac", r"\sfrac"), (2, r"{{}}^{{{}}}\!/\!{{}}_{{{}}}".format)),
    **dict.fromkeys((r"\label", r"\vspace"), (1, lambda _: "")),
    r"\num": (1, packages.number),
    r"\ang": (1, lambda angle: packages.number(angle) + _DEGREE),
    r"\ce": (1, packages.chemical),
    r"\tag": (1, r"\qquad\text{{({})}}".format),
    r"\pmod": (1, r"\;(\mathrm{{mod}}\;{})".format),
    r"\abs": (1, r"\left|{}\right|".format),
    r"\norm": (1, r"\left\|{}\right\|".format),
    r"\textsubscript": (1, r"_{{\text{{{}}}}}".format),
    r"\textsuperscript": (1, r"^{{\text{{{}}}}}".format),
}
_DERIVATIVES = {r"\dv": r"\mathrm{d}", r"\odv": r"\mathrm{d}", r"\pdv": r"\partial "}
_TEXTS = {
    **dict.fromkeys((r"\text", r"\textrm", r"\textnormal", r"\textup", r"\mbox", r"\hbox"), r"\text"),
    **{r"\emph": r"\textit", r"\textsl": r"\textit"},
    **{command: command for command in (r"\textit", r"\textbf", r"\textsf", r"\texttt")},
}
_TEXT_ACCENTS = {'\\"': "\u0308", "\\'": "\u0301", "\\`": "\u0300", "\\^": "\u0302", "\\~": "\u0303"}
_INNER_FORMS = {
    **dict.fromkeys(("align", "flalign", "split"), "{aligned}"),
    **dict.fromkeys(("equation", "gather", "multline", "displaymath"), "{gathered}"),
    **{"eqnarray": "{array}{rcl}", "tabular": "{array}", "dcases": "{cases}"},
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉", "0123456789-0123456789")
_REWRITTEN = {*_SAME_AS, *_MACROS, *_DERIVATIVES, *_TEXTS, r"\begin", r"\end"}
_UPRIGHT_GREEK = re.compile(r"\\[uU]p(?!lus|silon|arrow|down|harpoon|uparrows)([A-Za-z]+)")


@lru_cache(maxsize=8192)
def plain_latex(tex: str) -> str:
    plain = tex if _is_plain(tex) else _expanded(tex)
    if "\\\\" in plain and not re.search(r"\\begin|\\substack", plain):  # MathJax would not break the line
        form = "aligned" if "&" in plain.replace(r"\&", "") else "gathered"
        return rf"\begin{{{form}}}{plain}\end{{{form}}}"
    return plain


def _is_plain(tex: str) -> bool:
    """As most formulas are, of which a class's sheets hold thousands."""
    return tex.isascii() and _REWRITTEN.isdisjoint(TOKEN.findall(tex)) and not _UPRIGHT_GREEK.search(tex)


def _expanded(tex: str) -> str:
    tokens, plain = Tokens(tex), ""
    while token := tokens.take_any():
        piece = _replaced(token, tokens)
        # A command must not run into a letter that something between them kept apart.
        apart = (
            piece[:1].isalpha() and plain[-1:].isalpha() and re.search(r"(?<!\\)\\[A-Za-z]+$", plain[-40:])
        )
        plain += f" {piece}" if apart else piece
    return plain


def _replaced(token: str, tokens: Tokens) -> str:
    if token in _TEXTS:
        return _text(_TEXTS[token], tokens.argument(token))
    if token in _MACROS:
        count, write = _MACROS[token]
        tokens.option()
        return _expanded(write(*(tokens.argument(token) for _ in range(count))))
    if token in _DERIVATIVES:
        d, order = _DERIVATIVES[token], tokens.option()
        power, first = order and f"^{{{order}}}", tokens.argument(token)
        top, bottom = (first, tokens.argument(token)) if tokens.peek() == "{" else ("", first)
        return _expanded(rf"\frac{{{d}{power}{top}}}{{{d}{bottom}{power}}}")
    if token in (r"\begin", r"\end"):
        name = tokens.argument(token).removesuffix("*")
        form = _INNER_FORMS.get(name, f"{{{name}}}")
        return token + (form if token == r"\begin" else form[: form.index("}") + 1])
    if token in ("^", "_") and (tokens.peek() in _SAME_AS or tokens.peek() in _MACROS):
        script = _replaced(tokens.take(), tokens)
        return (
            r"^{\circ}"
            if script == _DEGREE
            else token + (script if script[1:].isalpha() else f"{{{script}}}")
        )
    if _SAME_AS.get(token) == _DEGREE and tokens.peek_any() in ("C", "F", "R"):
        return rf"{_DEGREE}\mathrm{{{tokens.take()}}}"
    if token != (digits := token.translate(_RAISED)):
        while (more := tokens.peek_any()) != more.translate(_RAISED) and (more < "₀") == (token < "₀"):
            digits += tokens.take().translate(_RAISED)
        return f"{'^' if token < '₀' else '_'}{{{digits}}}"
    if (greek := _UPRIGHT_GREEK.fullmatch(token)) and (letter := character(f"\\{greek[1]}")).isalpha():
        return rf"\mathrm{{{letter.upper() if token[1] == 'U' else letter}}}"
    return _SAME_AS.get(token, token)


def _text(command: str, content: str) -> str:
    """Words alone stay in the command. MathJax would print any other command there as it is typed."""
    tokens, pieces = Tokens(content), [""]  # words and mathematics in turn
    while token := tokens.take_any():
        if token in _TEXT_ACCENTS:
            pieces[-1] += unicodedata.normalize("NFC", tokens.argument(token) + _TEXT_ACCENTS[token])
        elif token in ("$", r"\("):
            maths = ""
            while (inner := tokens.take_any()) not in ("$", r"\)"):
                if not inner:
                    raise LatexError(rf"a $ in {command} has no partner. Write \$ for a dollar sign")
                maths += inner
            pieces += [_expanded(maths), ""]
        elif token in ("~", "\\ "):
            pieces[-1] += " "
        elif len(token) > 1 or token in "<|":
            pieces += [_replaced({"<": "{<}", "|": "{|}"}.get(token, token), tokens), ""]
            if token[1:].isalpha():
                tokens.peek()  # a command swallows the blanks after it
        elif token not in "{}":
            pieces[-1] += token
    if len(pieces) == 1:
        return f"{command}{{{pieces[0]}}}"
    return "{" + "".join(p if i % 2 or not p else f"{command}{{{p}}}" for i, p in enumerate(pieces)) + "}"
