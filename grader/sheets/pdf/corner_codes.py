"""The QR codes in the corners of a worksheet's page. They name the page, and place it in a scan."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from grader.model.sheet_code import find_sheet_codes

MM = 72 / 25.4  # points
SIDE = 11.5 * MM
INSET = 6.5 * MM  # office printers leave up to 6.4 mm unprinted
EDITION_LETTERS = 5
_MOST_PAGES = 99
# Nineteen capitals and digits fit the smallest QR code, whose squares are then large enough for a poor scan.
_TEXT = re.compile(rf"(RG\d)(\w{{4}})(\w{{4}})(\w{{{EDITION_LETTERS}}})(\d\d)([0-3])", re.ASCII)
_DARK = re.compile(b"\0+")

Point = tuple[float, float]


@dataclass(frozen=True)
class PageName:
    code: str  # of the sheet
    edition: str  # which of the sheet's layouts was printed
    number: int  # from 1


def code_text(page: PageName, corner: int) -> str:
    return f"{page.code.replace('-', '')}{page.edition}{page.number:02}{corner}"


def parse_code(text: str) -> tuple[PageName, int] | None:
    if not (found := _TEXT.fullmatch(text)):
        return None
    return PageName("-".join(found.groups()[:3]), found[4], int(found[5])), int(found[6])


def outline(corner: int, width: float, height: float) -> list[Point]:
    """In points from the page's top left. Corners, of the page and of a code, go clockwise from there."""
    left = width - INSET - SIDE if corner in (1, 2) else INSET
    top = height - INSET - SIDE if corner in (2, 3) else INSET
    return [(left, top), (left + SIDE, top), (left + SIDE, top + SIDE), (left, top + SIDE)]


def drawn_codes(page: PageName, width: float, height: float) -> bytes:
    """PDF operators that draw all four. They come after the page's own, so no template can lose them."""
    if page.number > _MOST_PAGES or not find_sheet_codes(page.code):
        return b""
    codes = (
        _drawn(code_text(page, corner), outline(corner, width, height)[0], height) for corner in range(4)
    )
    return b"/Artifact BMC\n%s\nEMC" % b"\n".join(codes)


def _drawn(text: str, top_left: Point, page_height: float) -> bytes:
    import zxingcpp

    symbol = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    squares = bytes(zxingcpp.write_barcode_to_image(symbol, add_quiet_zones=False))  # type: ignore[call-overload]
    size = math.isqrt(len(squares))
    runs = b" ".join([_runs(row, squares[row * size : (row + 1) * size]) for row in range(size)])
    place = b"%.4f 0 0 %.4f %.2f %.2f cm" % (
        SIDE / size,
        -SIDE / size,
        top_left[0],
        page_height - top_left[1],
    )
    return b"q %s 1 g -3 -3 %d %d re f 0 g %s f Q" % (place, size + 6, size + 6, runs)


@lru_cache(maxsize=4096)  # the rows through the finder patterns are mostly the same
def _runs(row: int, squares: bytes) -> bytes:
    return b" ".join([b"%d %d %d 1 re" % (run.start(), row, len(run[0])) for run in _DARK.finditer(squares)])
