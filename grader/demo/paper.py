"""Sample work on paper: a worksheet printed, written on, and then scanned or photographed."""

import io
import random
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter

from grader.demo.pen import Pen, below, crossing_out
from grader.model.sheet import Sheet
from grader.sheets.pdf.corner_codes import Point
from grader.sheets.pdf.layout import Box, layout_of

DPI = 200
SCALE = DPI / 72


class PaperSheet:
    def __init__(self, worksheet: bytes, pen: Pen | None = None) -> None:
        self.pen = pen or Pen()
        layout = layout_of(worksheet)
        self.boxes = {key: box for page in layout.pages for key, box in page.boxes.items()}
        self.page_of = {key: index for index, page in enumerate(layout.pages) for key in page.boxes}
        with pypdfium2.PdfDocument(worksheet) as document:
            self.pages = [page.render(scale=SCALE, grayscale=True).to_pil().copy() for page in document]

    def write(self, key: str, text: str, place: Box | None = None) -> list[list[Point]]:
        """In the part's box, or elsewhere on its page. Returns the strokes."""
        strokes = self.pen.strokes(text, place or self.boxes[key])
        self.draw(key, strokes)
        return strokes

    def fill(self, answers: Mapping[str, str]) -> "PaperSheet":
        for key, text in answers.items():
            self.write(key, text)
        return self

    def draw(self, key: str, strokes: Sequence[Sequence[Point]]) -> None:
        self.pen.draw(self.pages[self.page_of[key]], SCALE, strokes)


def sample_scan(sheet: Sheet, worksheet: bytes) -> bytes:
    """The numbers in pen: one wrong, one corrected, and the rest right. The copier got a page upside down."""
    paper, chance = PaperSheet(worksheet), random.Random(0)
    answers = right_numbers(sheet)
    corrected, wrong = list(answers)[1:3]
    answers[wrong] = as_written(0.8 * float(answers[wrong]))
    paper.draw(corrected, crossing_out(paper.write(corrected, as_written(2 * float(answers[corrected])))))
    paper.write(corrected, answers.pop(corrected), below(paper.boxes[corrected]))
    first, *rest = paper.fill(answers).pages
    return as_pdf(scanned(page, chance) for page in (first.rotate(180), *rest))


def right_numbers(sheet: Sheet, figures: int = 4) -> dict[str, str]:
    """By box, as one would write them: in the unit beside it, and without a power of ten."""
    return {
        question.key(slot.name): as_written(slot.step.unit.from_si(question.values[slot.step.name]), figures)
        for question in sheet.questions
        for part in question.parts
        for slot in part.slots()
    }


def as_written(value: float, figures: int = 4) -> str:
    return np.format_float_positional(round(value, 12) + 0.0, figures, fractional=False, trim="-")


def scanned(page: Image.Image, chance: random.Random) -> Image.Image:
    """Askew and shifted, on greyish paper, with grain and dust."""
    shift = chance.randint(-12, 12), chance.randint(-12, 12)
    askew = page.rotate(chance.uniform(-1.5, 1.5), Image.Resampling.BILINEAR, translate=shift, fillcolor=255)
    for _ in range(30):
        x, y = chance.randrange(page.width), chance.randrange(page.height)
        askew.paste(110, (x, y, x + 2, y + 2))
    return _exposed(askew, chance.uniform(0.88, 0.98), 0.6, chance)


def photographed(page: Image.Image, chance: random.Random) -> Image.Image:
    """On a dark desk, at an angle, slightly bent, in uneven light and with a shadow across it."""
    width, height = 2250, 3000
    corners = [(0.1, 0.08), (0.9, 0.08), (0.9, 0.92), (0.1, 0.92)]
    seen = [
        ((x + chance.uniform(-0.07, 0.07)) * width, (y + chance.uniform(-0.05, 0.05)) * height)
        for x, y in corners
    ]
    flat = [(0, 0), (page.width, 0), page.size, (0, page.height)]
    rows = [
        row
        for (x, y), (u, v) in zip(seen, flat, strict=True)
        for row in ([x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y])
    ]
    factors = tuple(np.linalg.solve(np.array(rows), np.ravel(flat)))
    photo = _bent(page, chance.uniform(-10, 10)).transform(
        (width, height), Image.Transform.PERSPECTIVE, factors, Image.Resampling.BILINEAR, fillcolor=70
    )
    across, down = np.linspace(0, 1, width, dtype="f4"), np.linspace(0, 1, height, dtype="f4")[:, None]
    shadow = np.clip((across + chance.uniform(-1, 1) * (down - 0.5) - chance.uniform(0.4, 0.9)) * 40, 0, 1)
    return _exposed(photo, (0.92 - 0.2 * down) * (1 - 0.4 * shadow), 1, chance)


def as_jpeg(picture: Image.Image) -> bytes:
    saved = io.BytesIO()
    picture.save(saved, "JPEG", quality=70)
    return saved.getvalue()


def as_pdf(pictures: Iterable[Image.Image]) -> bytes:
    """A JPEG on each page, as a copier makes it."""
    saved = io.BytesIO()
    with pypdfium2.PdfDocument.new() as document:
        for picture in pictures:
            size = picture.width / SCALE, picture.height / SCALE
            page, image = document.new_page(*size), pypdfium2.PdfImage.new(document)
            image.load_jpeg(io.BytesIO(as_jpeg(picture)), inline=True)
            image.set_matrix(pypdfium2.PdfMatrix().scale(*size))
            page.insert_obj(image)
            page.gen_content()
        document.save(saved)
    return saved.getvalue()


def _bent(page: Image.Image, sag: float) -> Image.Image:
    """The middle of the page lies `sag` pixels to one side."""
    cuts = [round(page.height * i / 16) for i in range(17)]
    off = {y: sag * float(np.sin(np.pi * y / page.height)) for y in cuts}
    mesh = [
        (
            (0, top, page.width, end),
            (off[top], top, off[end], end, page.width + off[end], end, page.width + off[top], top),
        )
        for top, end in pairwise(cuts)
    ]
    return page.transform(page.size, Image.Transform.MESH, mesh, Image.Resampling.BILINEAR, fillcolor=255)


def _exposed(picture: Image.Image, light: object, blur: float, chance: random.Random) -> Image.Image:
    values = np.asarray(picture.filter(ImageFilter.GaussianBlur(blur)), "f4") * np.asarray(light, "f4")
    values += 5 * np.random.default_rng(chance.getrandbits(32)).standard_normal(values.shape, "f4")
    return Image.fromarray(np.clip(values, 0, 255).astype(np.uint8))
