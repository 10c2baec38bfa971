"""What a look at one page finds."""

from dataclasses import dataclass, field
from typing import Literal

from grader.sheets.pdf.corner_codes import PageName
from grader.sheets.pdf.layout import Box, PageLayout

Alphabet = Literal["digits", "letters"]


@dataclass(frozen=True)
class Printed:
    """A page as it was handed out."""

    layout: PageLayout
    # Today's worksheet tells print from ink. After a change, a box may lie elsewhere in it.
    worksheet: bytes
    places_today: dict[str, tuple[int, Box]]  # the page, from 0, and the box
    alphabets: dict[str, Alphabet]  # of the boxes that the machine may read


@dataclass(frozen=True)
class BoxFinding:
    """An empty box with nothing around it has none."""

    place: Box  # where it lies on the page's picture
    # "lost": the print around it was not found. "beside": it is empty, but ink is near.
    # "around": there is ink both in it and near it.
    state: Literal["written", "around", "beside", "lost"]
    text: str = ""  # the machine's best guess
    is_sure: bool = False


@dataclass(frozen=True)
class PageFinding:
    position: int  # in its file, from 1
    name: PageName | None = None
    picture: bytes = b""  # a JPEG, upright if the page's layout is known
    boxes: dict[str, BoxFinding] = field(default_factory=dict)
    is_known: bool = False  # whether it was compared with a page that was handed out
    has_other_ink: bool = False  # only looked into where every box is empty
    fault: str = ""  # why it could not be decoded
