"""Fills in a worksheet as a PDF viewer would, for sample students."""

import re
import textwrap
from collections.abc import Mapping

from grader.errors import RadgraderError
from grader.sheets.pdf.form_fields import MULTILINE, STYLE
from grader.sheets.pdf.objects import PdfObjects, entry, listed, pdf_string, referred, with_entries

_LINE_HEIGHT, _LETTER_WIDTH = 12, 5  # in points


def fill_form(pdf: bytes, answers: Mapping[str, str]) -> bytes:
    """`pdf` is a worksheet as it was built, or as this function returned it. Answers go by key."""
    document = PdfObjects(pdf)
    annotations = (number for page in document.pages() for number in listed(document[page], b"Annots"))
    names = ((re.search(rb"/TM(.*?)/NM", document[number]), number) for number in annotations)
    widgets = {name[1]: number for name, number in names if name}
    objects: dict[int, bytes] = {}
    look, font = document.size, referred(document[document.root], b"Helv")
    for key, text in answers.items():
        if (number := widgets.get(pdf_string(key))) is None:
            raise RadgraderError(f"The worksheet has no answer box {key}.")
        empty = re.sub(rb"/V[(<].*", b">>", document[number])
        objects[number] = with_entries(empty, b"/V" + pdf_string(text))
        # Text with signs that the form's font lacks is left for the viewer to draw.
        if text.encode("cp1252", "ignore").decode("cp1252") == text:
            objects[number] = with_entries(objects[number], b"/AP<</N %d 0 R>>" % look)
            objects[look] = _appearance(empty, text, font)
            look += 1
    return document.updated(objects) if objects else pdf


def _appearance(widget: bytes, text: str, font: int) -> bytes:
    left, bottom, right, top = map(float, entry(widget, b"Rect", rb"\[[^\]]*\]")[1:-1].split())
    width, height = right - left, top - bottom
    if int(entry(widget, b"Ff", rb"\d+")) & MULTILINE:
        lines, baseline = textwrap.wrap(text, int(width / _LETTER_WIDTH)), height - _LINE_HEIGHT
    else:
        lines, baseline = [text], height / 2 - 3.5
    shown = b" T* ".join(b"<%s> Tj" % line.encode("cp1252").hex().encode() for line in lines)
    content = b"/Tx BMC BT %s %d TL 3 %.2f Td %s ET EMC" % (STYLE, _LINE_HEIGHT, baseline, shown)
    head = b"/Subtype/Form/BBox[0 0 %.2f %.2f]/Resources<</Font<</Helv %d 0 R>>>>" % (width, height, font)
    return b"<</Type/XObject%s/Length %d>>\nstream\n%s\nendstream" % (head, len(content), content)
