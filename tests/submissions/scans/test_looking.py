"""Single pages, looked at in this process."""

import io
import random

import pytest
from PIL import Image, ImageDraw, ImageOps
from pypdf import PdfWriter
from pypdf.annotations import FreeText, Text
from support.courses import Course
from support.paper import blank_like, needs_recogniser, saved_as

from grader.demo.paper import PaperSheet, photographed, scanned
from grader.demo.pen import Pen, below, crossing_out
from grader.errors import UnreadableFile
from grader.sheets.pdf.layout import layout_of
from grader.submissions.scans import looking
from grader.submissions.scans.decoding import open_pages
from grader.submissions.scans.findings import Printed

FIRST, SECOND, THIRD = "collector.Q_rad", "collector.Q_water", "collector.eta"


@pytest.fixture(scope="module")
def worksheet(tmp_path_factory):
    return Course.built(tmp_path_factory.mktemp("one"), size=1, formats=("pdf",)).handout("s1", "pdf")


@pytest.fixture
def boxes(worksheet):
    layout = layout_of(worksheet).pages[0]
    places = {key: (0, box) for key, box in layout.boxes.items()}
    printed = Printed(layout, worksheet, places, dict.fromkeys(places, "digits"))
    return lambda picture: next(looking.look_at(picture, 1, lambda _: printed)).boxes


def states(found):
    return {key: box.state for key, box in found.items()}


def stapled(page):
    ImageDraw.Draw(page).polygon([(0, 0), (300, 0), (0, 300)], 40)
    return page


TREATMENTS = {
    "black and white": lambda page: page.rotate(1, fillcolor=255).point(lambda shade: 255 * (shade > 170)),
    "shrunk by the printer": lambda page: ImageOps.expand(page, 70, 255).resize(page.size),
    "a corner lost": stapled,
    "100 dpi": lambda page: page.reduce(2),
    "a photo through a messenger": lambda page: photographed(page, random.Random(3)).resize((1200, 1600)),
}


@pytest.mark.parametrize("treatment", TREATMENTS)
def test_pencil_is_found_and_an_empty_box_is_blank(worksheet, boxes, treatment):
    paper = PaperSheet(worksheet, Pen(shade=150)).fill({FIRST: "1", THIRD: "0.25"})
    assert states(boxes(TREATMENTS[treatment](paper.pages[0]))) == {FIRST: "written", THIRD: "written"}


def test_print_that_shows_through_a_back_is_no_page_but_a_mirrored_photo_is(worksheet, boxes):
    mirrored = ImageOps.mirror(PaperSheet(worksheet).fill({FIRST: "4120"}).pages[0])
    assert states(boxes(mirrored)) == {FIRST: "written"}
    for strength in (0.1, 0.2):
        back = scanned(Image.blend(blank_like(mirrored), mirrored, strength), random.Random(0))
        assert list(looking.look_at(back, 1, lambda _: None)) == []


def test_ink_near_a_box_and_glare_over_one_are_never_taken_for_blank(worksheet, boxes):
    paper = PaperSheet(worksheet).fill({FIRST: "4120", THIRD: "0.25"})
    for key in (FIRST, SECOND):
        paper.write(key, "3980", below(paper.boxes[key]))
    left, top, right, bottom = (side * 200 / 72 for side in paper.boxes[THIRD])
    ImageDraw.Draw(paper.pages[0]).rectangle((left - 30, top - 30, right, bottom + 30), 255)
    found = boxes(scanned(paper.pages[0], random.Random(0)))
    assert states(found) == {FIRST: "around", SECOND: "beside", THIRD: "lost"}
    assert not any(box.is_sure for box in found.values())


@needs_recogniser
@pytest.mark.parametrize("way", ["line", "double", "slash", "cross", "scribble"])
def test_what_is_struck_through_is_never_sure(worksheet, boxes, way):
    paper = PaperSheet(worksheet).fill({THIRD: "-0,625"})
    for key, text in ((FIRST, "4120"), (SECOND, "0")):
        paper.draw(key, crossing_out(paper.write(key, text), way))
    assert {key: box.text for key, box in boxes(paper.pages[0]).items() if box.is_sure} == {THIRD: "-0.625"}


@needs_recogniser
def test_notes_that_pdfium_does_not_draw_are_seen(worksheet, boxes, tmp_path):
    writer, layout = PdfWriter(clone_from=io.BytesIO(worksheet)), layout_of(worksheet).pages[0]
    places = {
        k: (x + 9, layout.height - y - 24, x + 99, layout.height - y - 4)
        for k, (x, y, _, _) in layout.boxes.items()
    }
    writer.add_annotation(0, FreeText(text="4120", rect=places[FIRST]))
    writer.add_annotation(0, Text(text="0.25", rect=places[THIRD]))
    writer.write(tmp_path / "noted")
    found = boxes(open_pages(tmp_path / "noted", False)[0])
    assert {key: box.text for key, box in found.items()} == {FIRST: "4120", THIRD: "0.25"}


def test_what_was_corrected_is_not_offered_to_the_reviewer(worksheet, boxes):
    paper = PaperSheet(worksheet)
    paper.draw(FIRST, crossing_out(paper.write(FIRST, "4120")))
    paper.write(FIRST, "3980", below(paper.boxes[FIRST]))
    assert [(box.state, box.text) for box in boxes(paper.pages[0]).values()] == [("around", "")]


def test_without_the_recogniser_ink_is_found_but_not_read(worksheet, boxes, monkeypatch):
    monkeypatch.setattr(looking, "_recogniser", lambda: None)
    found = boxes(PaperSheet(worksheet).fill({FIRST: "4120"}).pages[0])
    assert [(key, box.text, box.is_sure) for key, box in found.items()] == [(FIRST, "", False)]


@pytest.mark.parametrize(
    ("mode", "kind", "options"),
    [
        ("1", "TIFF", {"compression": "group4", "dpi": (300, 300)}),
        ("L", "BMP", {}),
        ("P", "GIF", {}),
        ("I;16", "TIFF", {}),
        ("CMYK", "JPEG", {}),
        ("RGBA", "PNG", {}),
        ("P", "PNG", {}),
        ("RGB", "WEBP", {}),
        ("RGB", "PDF", {}),
        ("1", "PDF", {}),
    ],
)
def test_a_picture_reads_alike_however_it_was_saved(tmp_path, mode, kind, options):
    picture = Image.new("L", (600, 800), 255)
    picture.paste(0, (0, 0, 300, 800))
    if mode == "RGBA":  # ink on nothing
        picture = Image.merge(mode, [Image.new("L", picture.size)] * 3 + [ImageOps.invert(picture)])
    elif mode == "I;16":
        picture = picture.convert("I").point(lambda shade: shade * 257)
    (tmp_path / "scan").write_bytes(saved_as(picture.convert(mode), kind, **options))
    page = open_pages(tmp_path / "scan", False)[0].resize((4, 4), Image.Resampling.NEAREST)
    assert page.getpixel((0, 1)) < 20 < 235 < page.getpixel((3, 1))


def test_yellow_is_ink_and_hides_no_writing(tmp_path):
    (tmp_path / "scan").write_bytes(saved_as(Image.new("RGB", (600, 800), "yellow"), "PNG"))
    assert 100 < open_pages(tmp_path / "scan", False)[0].getpixel((0, 0)) < 160


def test_a_fax_gets_its_missing_rows(tmp_path):
    fax = saved_as(Image.new("1", (1728, 1100)), "TIFF", compression="group3", dpi=(204, 102))
    (tmp_path / "scan").write_bytes(fax)
    assert open_pages(tmp_path / "scan", False)[0].size == (1728, 2200)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"\0\0\0\x18ftypheic" + bytes(100), "Export it as JPEG"),
        (lambda: saved_as(Image.new("1", (11_000, 11_000)), "TIFF", compression="group4"), "million pixels"),
        (lambda: saved_as(Image.new("L", (200, 300)), "PNG"), "too small"),
        (lambda: b"%PDF-1.7 and no more", "damaged"),
    ],
)
def test_what_cannot_be_decoded_says_why(tmp_path, content, words):
    (tmp_path / "scan").write_bytes(content())
    with pytest.raises(UnreadableFile, match=words):
        open_pages(tmp_path / "scan", False)[0]
