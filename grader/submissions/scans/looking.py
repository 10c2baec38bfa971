"""From the picture of a page to what is written in its boxes."""

from collections.abc import Callable, Iterator
from functools import cache

import pypdfium2
from PIL import Image

from grader.sheets.pdf.corner_codes import PageName
from grader.sheets.pdf.layout import Box
from grader.submissions.scans.findings import BoxFinding, PageFinding, Printed
from grader.submissions.scans.ink import Inked, find_ink, has_writing
from grader.submissions.scans.keeping import as_kept
from grader.submissions.scans.lighting import SCALE, evenly_lit
from grader.submissions.scans.limits import recogniser_model
from grader.submissions.scans.locating import find_pages, straightened
from grader.submissions.scans.recogniser import Recogniser

_SAME_SIZE = 0.5  # points


def look_at(
    picture: Image.Image, position: int, printed_as: Callable[[PageName], Printed | None]
) -> Iterator[PageFinding]:
    """Nothing for a blank back."""
    pages = find_pages(picture)
    if not pages and has_writing(lit := evenly_lit(picture)):
        yield PageFinding(position, picture=as_kept(lit))
    for name, corners in pages.items():
        if (printed := printed_as(name)) is None:
            yield PageFinding(position, name, as_kept(evenly_lit(picture)))
            continue
        page = evenly_lit(straightened(picture, name, corners, printed.layout))
        with pypdfium2.PdfDocument(printed.worksheet) as worksheet:
            blank = cache(lambda index, pdf=worksheet: _rendered(pdf[index]))
            boxes = dict(_boxes(page, printed, blank))
            has_other_ink = (
                not boxes and _is_unmoved(printed, name) and has_writing(page, blank(name.number - 1))
            )
        yield PageFinding(position, name, as_kept(page), boxes, True, has_other_ink)


def _boxes(
    page: Image.Image, printed: Printed, blank: Callable[[int], Image.Image]
) -> Iterator[tuple[str, BoxFinding]]:
    parts: dict[str, dict[str, Box]] = {}
    for key, box in printed.layout.boxes.items():
        parts.setdefault(key.partition("[")[0], {})[key] = box
    for boxes in parts.values():
        first = next(iter(boxes))
        index, today = printed.places_today.get(first, (0, None))
        if today is None or any(
            abs(a - b) > _SAME_SIZE for a, b in zip(_size(today), _size(boxes[first]), strict=True)
        ):
            yield from ((key, BoxFinding(box, "lost")) for key, box in boxes.items())
            continue
        inked = find_ink(page, boxes, blank(index), today)
        for key, box in boxes.items():
            if finding := _finding(inked, key, box, printed):
                yield key, finding


def _finding(inked: Inked, key: str, box: Box, printed: Printed) -> BoxFinding | None:
    if not inked.is_found:
        return BoxFinding(box, "lost")
    x, y = inked.shift
    place = round(box[0] + x, 1), round(box[1] + y, 1), round(box[2] + x, 1), round(box[3] + y, 1)
    if not inked.is_written(key):
        return BoxFinding(place, "beside") if inked.has_strays else None
    text, is_sure = "", False
    if key in printed.alphabets and (recogniser := _recogniser()):
        text, is_sure = recogniser.read(inked, key, printed.alphabets[key])
    if inked.has_strays:  # it may be struck out and corrected, and a hasty Enter must not accept it then
        return BoxFinding(place, "around", text if is_sure else "")
    return BoxFinding(place, "written", text, is_sure)


@cache
def _recogniser() -> Recogniser | None:
    model = recogniser_model()
    return Recogniser(model) if model else None


def _is_unmoved(printed: Printed, name: PageName) -> bool:
    boxes = printed.layout.boxes
    return bool(boxes) and all(
        printed.places_today.get(k) == (name.number - 1, box) for k, box in boxes.items()
    )


def _size(box: Box) -> tuple[float, float]:
    return box[2] - box[0], box[3] - box[1]


def _rendered(page: pypdfium2.PdfPage) -> Image.Image:
    picture: Image.Image = page.render(scale=SCALE, grayscale=True, draw_annots=False).to_pil()
    return picture
