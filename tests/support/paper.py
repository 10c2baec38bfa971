"""Sample work on paper for a built course, in the plain digits of the demo's pen."""

import io
import random

import pypdf
import pypdfium2
import pytest
from PIL import Image, ImageDraw
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject

from grader.assignment.folder import Assignment
from grader.assignment.record.results import result_of
from grader.assignment.review.queue import review_queue
from grader.demo.paper import PaperSheet, as_jpeg, as_pdf, right_numbers, scanned
from grader.demo.pen import Pen
from grader.sheets.pdf.layout import layout_of
from grader.submissions.scans.limits import recogniser_model

needs_recogniser = pytest.mark.skipif(not recogniser_model(), reason="it needs the handwriting extra")


def written(course, student, changes=None):
    """Right answers in every box for a number, except where `changes` has other text."""
    answers = right_numbers(course.sheet(student)) | (changes or {})
    paper = PaperSheet(course.handout(student, "pdf")).fill({k: text for k, text in answers.items() if text})
    paper.text = answers
    return paper


def scan(page, seed=0):
    return as_jpeg(scanned(page, random.Random(seed)))


def pile(pages):
    chance = random.Random(1)
    return as_pdf(scanned(page, chance) for page in pages)


def without_codes(page):
    torn, (width, height) = page.copy(), page.size
    for left in (0, width - 160):
        for top in (0, height - 160):
            ImageDraw.Draw(torn).rectangle((left, top, left + 160, top + 160), 255)
    return torn


def blank_like(page):
    return Image.new("L", page.size, 255)


def saved_as(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def verdicts(folder, student):
    """By the part's own name."""
    with Assignment(folder) as assignment:
        result = result_of(assignment.record, student)
    return {key.partition(".")[2]: mark.verdict for key, mark in result.parts.items()}


def waiting(folder):
    with Assignment(folder) as assignment:
        return [(item.kind, item.subject, item.student) for item in review_queue(assignment) if item.waits]


def inked(worksheet, texts, *, flattened=False):
    """As a tablet saves it: with ink annotations, or with the strokes drawn into the pages."""
    writer, saved = pypdf.PdfWriter(clone_from=io.BytesIO(worksheet)), io.BytesIO()
    for page, layout in zip(writer.pages, layout_of(worksheet).pages, strict=True):
        for key in texts.keys() & layout.boxes.keys():
            lines = [
                [(x, layout.height - y) for x, y in s] for s in Pen().strokes(texts[key], layout.boxes[key])
            ]
            if flattened:
                paths = (
                    " l ".join(f"{x:.2f} {y:.2f}" for x, y in line).replace(" l ", " m ", 1) for line in lines
                )
                content = page.get_contents()
                content.set_data(
                    content.get_data() + f"\n0 0 .7 RG 1.1 w 1 J {' l S '.join(paths)} l S".encode()
                )
                page.replace_contents(content)
            else:
                numbers = [
                    ArrayObject(FloatObject(side) for point in line for side in point) for line in lines
                ]
                ink = {"/Subtype": NameObject("/Ink"), "/InkList": ArrayObject(numbers)}
                ink |= {"/Rect": page.mediabox, "/C": ArrayObject(map(FloatObject, (0.9, 0, 0)))}
                writer.add_annotation(page, DictionaryObject({NameObject(k): v for k, v in ink.items()}))
    writer.write(saved)
    return saved.getvalue()


def flattened(filled):
    """As printing to a PDF leaves it."""
    saved = io.BytesIO()
    with pypdfium2.PdfDocument(filled) as document:
        for page in document:
            pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_PRINT)
        with pypdfium2.PdfDocument.new() as copy:
            copy.import_pages(document)
            copy.save(saved)
    return saved.getvalue()
