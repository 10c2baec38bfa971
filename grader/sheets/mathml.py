"""LaTeX as MathML Core, which browsers show without a script."""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# Anything else, such as the link or the style that LaTeX can ask for, is dropped.
_ATTRIBUTES = {
    *("accent", "accentunder", "columnalign", "depth", "display", "displaystyle", "fence", "form", "height"),
    *("largeop", "linethickness", "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace"),
    *("mathsize", "scriptlevel", "stretchy", "width"),
}
_DEGREE = re.compile(r"(?:\{\})?\^\s*(?:\{\s*\\circ\s*\}|\\circ(?![A-Za-z]))|\\degree(?![A-Za-z])")
# The converter leaves a single letter in \mathrm italic, and makes a word a row of letters.
_UPRIGHT = re.compile(r"\\mathrm\s*\{([^\W_]+(?:,[^\W_]+)*)\}")
_OPERATOR = re.compile(r"\\operatorname\s*\{(\w+)\}")
_FUNCTION = r"\\(?:(?:arc)?(?:sin|cos|tan|cot)h?|exp|ln|log)(?![A-Za-z])"
_BESIDE_FUNCTION = re.compile(rf"({_FUNCTION}(?=\s*(?!\\left)[\w\\])|[\w}}](?=\s*{_FUNCTION}))")
_CAPITAL_GREEK = set("ΓΔΘΛΞΠΣΥΦΨΩ")


def mathml(tex: str, display: bool) -> str:
    mended = _OPERATOR.sub(r"{\\text{\1}}", _UPRIGHT.sub(r"{\\text{\1}}", tex))
    mended = _BESIDE_FUNCTION.sub(r"\1\\,", _DEGREE.sub(r"\\text{°}", mended))
    mended = mended.replace(r"μ{\text{", r"{\text{μ")  # the prefix of a unit
    try:
        root = convert_to_element(mended, display="block" if display else "inline")
    except Exception:  # the converter's errors share no base class
        return f"<code>{html.escape(tex)}</code>"
    return _written(root)


def _written(element: Element) -> str:
    sign = html.unescape(element.text or "")
    if element.tag == "mo" and sign == "/":
        element.attrib.update(lspace="0", rspace="0")
    if element.tag == "mo" and sign in ("˙", "¨"):
        element.set("mathsize", "150%")  # as an accent it would merge with the letter in most fonts
    if element.tag == "mi" and sign in _CAPITAL_GREEK:
        element.set("mathvariant", "normal")
    # The converter's own writer leaves "<" in \text{} unescaped.
    text = html.escape(sign)
    attributes = "".join(f' {k}="{html.escape(v)}"' for k, v in element.items() if k in _ATTRIBUTES)
    return f"<{element.tag}{attributes}>{text}{''.join(map(_written, element))}</{element.tag}>"
