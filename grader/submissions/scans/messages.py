"""What passes to and from the decoding process: JSON and bytes, since a crafted file might take it over."""

import json
import struct
from typing import IO, Any

from grader.sheets.pdf.corner_codes import PageName
from grader.sheets.pdf.layout import PageLayout
from grader.submissions.scans.findings import BoxFinding, PageFinding, Printed

Message = tuple[str, Any, bytes]  # its kind, its JSON and its bytes

_SIZES = struct.Struct("<II")
_LARGEST = 64 * 2**20


def send(pipe: IO[bytes], kind: str, content: Any = None, data: bytes = b"") -> None:
    text = json.dumps([kind, content], default=vars).encode()
    pipe.write(_SIZES.pack(len(text), len(data)) + text + data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Message:
    """Raises EOFError once the other side has gone, or talks nonsense."""
    try:
        sizes = _SIZES.unpack(pipe.read(_SIZES.size))
        if max(sizes) > _LARGEST:
            raise EOFError
        kind, content = json.loads(pipe.read(sizes[0]))
        return kind, content, pipe.read(sizes[1])
    except (struct.error, ValueError, TypeError, OSError) as error:
        raise EOFError from error


def printed_from(content: Any, worksheet: bytes) -> Printed:
    layout, places, alphabets = content
    boxes = {key: tuple(box) for key, box in layout["boxes"].items()}
    today = {key: (page, tuple(box)) for key, (page, box) in places.items()}
    return Printed(PageLayout(layout["width"], layout["height"], boxes), worksheet, today, alphabets)


def finding_from(content: Any, picture: bytes) -> PageFinding:
    name = content["name"] and PageName(**content["name"])
    boxes = {key: BoxFinding(**box | {"place": tuple(box["place"])}) for key, box in content["boxes"].items()}
    return PageFinding(**content | {"name": name, "boxes": boxes, "picture": picture})
