"""An author's pictures in wording.

`illustrated` swaps each file's name for a key, and the writers of every format show only what has a key.
So no text that comes from elsewhere can make a page read a file.
"""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, wraps
from pathlib import Path
from typing import NamedTuple, ParamSpec, TypeVar, cast

from grader.errors import ExerciseError
from grader.figures.canvas import CM
from grader.figures.picture_files import Encoded, PictureFile
from grader.sheets.images.picture_paths import find_picture, stamp

_KEY = "picture:"
_LARGEST = 16 * CM, 20 * CM
_LARGEST_UNASKED = 14 * CM, 8 * CM
_LOGO = "{width=5cm height=1.4cm}"
_POINTS = {"cm": CM, "mm": CM / 10, "in": 72, "pt": 1, "px": 0.75, "": 0.75, "%": _LARGEST[0] / 100}
_SIZE = re.compile(r"""\s*(width|height)\s*=\s*["']?(\d*\.?\d+) ?(cm|mm|in|pt|px|%|)["']?(?:[\s,]+|$)""")
_CODE_OR_PICTURE = re.compile(
    r"""(?P<ticks>`+|~~~+)[\s\S]*?(?P=ticks) | \\.
    | (?<!\w)!\[(?P<alt>(?:\\.|\[[^\[\]]*\]|[^\[\]\\])*)\]
      \(\s*(?:<(?P<quoted>[^<>\n]*)>|(?P<name>(?:\([^()\n]*\)|[^()\n])*?))(?:\s+"[^"\n]*")?\s*\)
      (?:\{(?P<size>[^{}\n]*)\})?""",
    re.VERBOSE,
)

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Placed(NamedTuple):
    path: Path
    stamp: tuple[int, ...]
    room: tuple[float, float] | None  # in points, if the author gave a size

    @property
    def file(self) -> PictureFile:
        return _read(self.path, self.stamp)

    @property
    def width(self) -> float:
        """In points."""
        file, (width, height) = self.file, self.room or _LARGEST_UNASKED
        return min(width, height * file.width / file.height, width if self.room else file.width)

    @property
    def on_screen(self) -> tuple[Encoded, int]:
        """With its width in CSS pixels, at which its lettering is to a page's as it is in print."""
        return self.file.encoded(self.width), max(1, round(self.width * 1.5))


_placed: dict[str, Placed] = {}


def illustrated(text: str, folders: Sequence[Path]) -> str:
    """A faulty picture stays as its description: `build` refuses it, but nobody's marks wait for it."""

    def keyed(found: re.Match[str]) -> str:
        if found["alt"] is None or found["name"] in _placed:
            return found[0]
        try:
            placed = _place(found, folders)
        except ExerciseError:
            return f"![{found['alt']}]()"
        key = _KEY + hashlib.sha256(repr(placed).encode(errors="replace")).hexdigest()[:24]
        _placed[key] = placed
        return f"![{found['alt']}]({key})"

    return _CODE_OR_PICTURE.sub(keyed, text) if "![" in text else text


def logo_wording(name: str) -> str:
    return f"![Logo](<{name}>){_LOGO}" if name else ""


def picture_at(address: object) -> Placed | None:
    placed = _placed.get(str(address))
    try:
        return placed if placed and placed.file else None
    except ExerciseError:
        return None


def picture_faults(text: str, folders: Sequence[Path]) -> Iterator[tuple[str, str]]:
    """The name and the fault of each picture that cannot be shown."""
    for found in _CODE_OR_PICTURE.finditer(text):
        if found["alt"] is not None and found["name"] not in _placed:
            try:
                _ = _place(found, folders).file
            except ExerciseError as error:
                yield found["quoted"] or found["name"] or found[0], str(error)


def read_picture(name: str, folders: Sequence[Path]) -> PictureFile:
    path = find_picture(name, folders)
    return _read(path, stamp(path))


def remembered(write: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keeps what a writer made of each text, unless pictures would make that large."""
    kept = cast(Callable[Arguments, Result], lru_cache(maxsize=4096)(write))

    @wraps(write)
    def written(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        return (write if _KEY in str(arguments[0]) else kept)(*arguments, **named)

    return written


def _place(found: re.Match[str], folders: Sequence[Path]) -> Placed:
    path, size = find_picture(found["quoted"] or found["name"] or "", folders), found["size"] or ""
    asked = {side: float(number) * _POINTS[unit] for side, number, unit in _SIZE.findall(size)}
    if _SIZE.sub("", size).strip() or min(asked.values(), default=1) < 1:
        raise ExerciseError(
            f"a picture's size is written like {{width=6cm}} or {{height=30mm}}, not {{{size}}}"
        )
    width, height = (
        min(asked.get(side, most), most) for side, most in zip(("width", "height"), _LARGEST, strict=True)
    )
    return Placed(path, stamp(path), (width, height) if asked else None)


@lru_cache(maxsize=32)
def _read(path: Path, _stamp: object) -> PictureFile:
    return PictureFile(path)
