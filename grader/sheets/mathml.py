"""LaTeX as MathML Core, which browsers show without a script."""

import html
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# Anything else, such as the link or the style that LaTeX can ask for, is dropped.
_ATTRIBUTES = {
    *("accent", "accentunder", "columnalign", "depth", "display", "displaystyle", "fence", "form", "height"),
    *("largeop", "linethickness", "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace"),
    *("scriptlevel", "stretchy", "width"),
}


def mathml(tex: str, display: bool) -> str:
    try:
        root = convert_to_element(tex, display="block" if display else "inline")
    except Exception:  # the converter's errors share no base class
        return f"<code>{html.escape(tex)}</code>"
    return _written(root)


def _written(element: Element) -> str:
    # The converter's own writer leaves "<" in \text{} unescaped.
    text = html.escape(html.unescape(element.text or ""))
    attributes = "".join(f' {k}="{html.escape(v)}"' for k, v in element.items() if k in _ATTRIBUTES)
    return f"<{element.tag}{attributes}>{text}{''.join(map(_written, element))}</{element.tag}>"
