"""Sample sheets, and their PDFs filled in, changed and looked at."""

import ctypes
import io

import pypdfium2
import pypdfium2.raw as pdfium
from pypdf import PdfReader, PdfWriter

from grader.bank import Bank
from grader.model.drawing import draws
from grader.model.sheet import Heading, Question, Sheet
from grader.model.student import Student
from grader.sheets.pdf.form_filling import fill_form

CODE = "RG1-7K3F-9QXA"
SAMPLE = Student("s1024", "Sample Student")


def sample_sheet(*exercises, student=SAMPLE, **heading):
    """Exercises are names in the bank, or Exercise objects."""
    loaded = [Bank().load(each) if isinstance(each, str) else each for each in exercises]
    return Sheet(
        student, CODE, tuple(Question.whole(ex, draws.draw(ex, 1)) for ex in loaded), Heading(**heading)
    )


def fill_pdf(data, answers):
    """The worksheet with these answers typed in, by key such as "cupola.Q" or "wedge.F[1,2]"."""
    return fill_form(data, {key: str(value) for key, value in answers.items()})


def page_texts(data):
    """The text of each page as PDFium finds it, with single spaces."""
    with pypdfium2.PdfDocument(data) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def pages_with_ink_in_a_margin(data):
    """Left and right, where only a full stop or a hyphen may hang out by a hair. The corners have codes."""
    margin, found = 2 / 2.54 * 72 - 4, []
    with pypdfium2.PdfDocument(data) as document:
        for number, page in enumerate(document, 1):
            rest = page.get_width() - margin
            crops = ((rest, 54, 0, 54), (0, 54, rest, 54))
            strips = (page.render(crop=crop, grayscale=True) for crop in crops)
            if any(strip.to_numpy().min() < 255 for strip in strips):
                found.append(number)
    return found


def boxes(pdf):
    """The page number and the widget of each answer box, by its full name."""
    return {
        f"{widget['/Parent']['/T']}.{widget['/T']}": (number, widget)
        for number, page in enumerate(pdf.pages)
        for widget in (each.get_object() for each in page.get("/Annots", []))
        if "/Parent" in widget
    }


def typed_in_pdfium(data, answers, *, flatten=False):
    """Click on each box and type, in the engine of Chrome's viewer, and save."""
    places, saved = boxes(PdfReader(io.BytesIO(data))), io.BytesIO()
    with pypdfium2.PdfDocument(data) as document:
        document.init_forms()
        pages = list(document)
        for key, text in answers.items():
            number, widget = places[key]
            left, bottom, right, top = map(float, widget["/Rect"])
            middle = ctypes.c_double((left + right) / 2), ctypes.c_double((bottom + top) / 2)
            for click in (pdfium.FORM_OnLButtonDown, pdfium.FORM_OnLButtonUp):
                click(document.formenv, pages[number], 0, *middle)
            for letter in text.replace("\n", "\r"):
                pdfium.FORM_OnChar(document.formenv, pages[number], ord(letter), 0)
            pdfium.FORM_ForceToKillFocus(document.formenv)
        for page in pages if flatten else ():
            pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
        document.save(saved)
    return saved.getvalue()


def rewritten(data, change=lambda writer: None):
    """The file as pypdf saves it, after a change."""
    reader = PdfReader(io.BytesIO(data))
    reader.root_object.pop("/StructTreeRoot", None)  # most of the objects, and slow to copy
    writer, saved = PdfWriter(clone_from=reader), io.BytesIO()
    change(writer)
    writer.write(saved)
    return saved.getvalue()
