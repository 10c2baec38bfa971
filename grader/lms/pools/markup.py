"""HTML and XML for question pools. Moodle and Canvas both typeset LaTeX in the page with MathJax."""

import base64
import hashlib
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any
from xml.etree import ElementTree

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup, escape

from grader.figures.svg import NOT_IN_XML
from grader.maths.parser import portable_latex
from grader.sheets.images.own_pictures import picture_at
from grader.sheets.images.pictures import Picture
from grader.sheets.markup.markdown import description, needs_blocks, new_parser
from grader.sheets.templating import Templates

TEMPLATE = "lms/question.html.j2"
_NAME_CHARACTERS = 150  # the platforms store 255, and a number or an exercise's name is added
_IMAGE_SCALE = 0.8  # at which a figure's lettering is as large as the page's
_TABLE = '<table border="1" style="border-collapse: separate; border-spacing: 1em 0.3em; margin-bottom: 1em">'
_IMAGE = Markup('<img src="{}" alt="{}" width="{}" style="max-width: 100%; height: auto">')


class Page:
    """What the template writes with. It collects the image files that the HTML refers to."""

    def __init__(self, templates: Templates, image_prefix: str) -> None:
        self._templates, self._image_prefix = templates, image_prefix
        self.images: dict[str, bytes] = {}

    def call(self, macro: str, *arguments: object) -> str:
        return self.with_pictures(self._templates.call(TEMPLATE, macro, self, *arguments).strip())

    def address(self, name: str) -> str:
        """Of one of `images`. An author's picture is named by its content, so that questions can share it."""
        folder = self._image_prefix[: self._image_prefix.rfind("/") + 1]
        return (folder if name.startswith("picture-") else self._image_prefix) + name

    def with_pictures(self, html: str) -> str:
        """Collect the author's pictures that `markdown` and `inline` have left in some HTML."""

        def collected(found: re.Match[str]) -> str:
            placed = picture_at(found[1])
            assert placed is not None
            encoded, width = placed.on_screen
            name = f"picture-{hashlib.sha256(encoded.content).hexdigest()[:12]}.{encoded.kind}"
            self.images[name] = encoded.content
            return str(_IMAGE.format(self.address(name), Markup(found[2]), width))

        return re.sub(r'<img src="(picture:\w+)" alt="([^"]*)">', collected, html)

    def image(self, picture: Picture, name: str) -> Markup:
        png = self.images[f"{name}.png"] = base64.b64decode(picture.png_uri.partition(",")[2])
        width = round(_IMAGE_SCALE * int.from_bytes(png[16:20], "big"))
        return _IMAGE.format(self.address(f"{name}.png"), picture.alt, width)

    @staticmethod
    @lru_cache(maxsize=4096)
    def markdown(text: str) -> Markup:
        return Markup(_renderer().render(text).replace("<table>", _TABLE))

    @staticmethod
    @lru_cache(maxsize=4096)
    def inline(text: str) -> Markup:
        return Page.markdown(text) if needs_blocks(text) else Markup(_renderer().renderInline(text))

    @staticmethod
    def math(tex: str, display: bool = False) -> Markup:
        # Canvas loads MathJax for $$, but not for \[.
        return Markup("$${}$$" if display else r"\({}\)").format(" ".join(portable_latex(tex).split()))


def plain_name(text: str) -> str:
    return " ".join(NOT_IN_XML.sub(" ", text).split())[:_NAME_CHARACTERS]


def add(parent: ElementTree.Element, path: str, text: str = "", /, **attributes: str) -> ElementTree.Element:
    """New nested elements, such as "name/text". The innermost gets the text and attributes."""
    for tag in path.split("/"):
        parent = ElementTree.SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def xml_bytes(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    text = NOT_IN_XML.sub("", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


@cache
def _renderer() -> MarkdownIt:
    parser = new_parser()
    for rule in ("math_inline", "math_inline_double", "math_block"):
        parser.add_render_rule(rule, _math)
    parser.add_render_rule("text", _text)
    parser.add_render_rule("image", _picture)
    return parser


def _math(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    return str(Page.math(tokens[index].content, tokens[index].type != "math_inline"))


def _picture(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    address, alt = tokens[index].attrs["src"], escape(description(tokens[index].content))
    return f'<img src="{address}" alt="{alt}">' if picture_at(address) else f"[{alt}]"


def _text(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    """MathJax finds no delimiter that has an element to itself."""
    return re.sub(r"[\\$]", r"<span>\g<0></span>", str(escape(tokens[index].content)))
