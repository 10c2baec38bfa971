"""What a handed-in PDF shows besides its form fields."""

from collections.abc import Iterator
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, StreamObject

from grader.errors import UnreadableFile
from grader.sheets.form_marks import pages_digest

MAX_ANNOTATIONS = 20_000
_PAGES_SEARCHED = 2
_LARGEST_SEARCHED = 300_000  # bytes in a page; pypdf takes about a second to find the text in as many
_NOT_WRITING = ("/Widget", "/Link", "/Popup")


def item(dictionary: Any, key: str) -> Any:
    """An entry with its reference followed, or None."""
    return dictionary[key] if isinstance(dictionary, DictionaryObject) and key in dictionary else None


def array(dictionary: Any, key: str) -> list[DictionaryObject]:
    """The dictionaries in an entry that should be an array of them."""
    members = item(dictionary, key)
    if not isinstance(members, ArrayObject):
        return []
    if len(members) > MAX_ANNOTATIONS:
        raise UnreadableFile(f"The PDF has more than {MAX_ANNOTATIONS} fields or annotations.")
    return [each for member in members if isinstance(each := member.get_object(), DictionaryObject)]


def annotations(reader: PdfReader) -> Iterator[DictionaryObject]:
    for count, annotation in enumerate(each for page in reader.pages for each in array(page, "/Annots")):
        if count == MAX_ANNOTATIONS:
            raise UnreadableFile(f"The PDF has more than {MAX_ANNOTATIONS} fields or annotations.")
        yield annotation


def information(reader: PdfReader) -> dict[str, str]:
    info = item(reader.trailer, "/Info")
    return {key: str(info[key]) for key in info} if isinstance(info, DictionaryObject) else {}


def has_writing(reader: PdfReader) -> bool:
    return any(item(each, "/Subtype") not in _NOT_WRITING for each in annotations(reader))


def digest(reader: PdfReader) -> str:
    return pages_digest(map(_content, reader.pages))


def first_text(reader: PdfReader) -> str:
    pages = (page for page in reader.pages[:_PAGES_SEARCHED] if len(_content(page)) <= _LARGEST_SEARCHED)
    return "\n".join(page.extract_text() for page in pages)


def _content(page: PageObject) -> bytes:
    streams = array(page, "/Contents") or [item(page, "/Contents")]
    return b"\n".join(stream.get_data() for stream in streams if isinstance(stream, StreamObject))
