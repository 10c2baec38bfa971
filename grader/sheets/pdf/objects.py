"""Quick access to the objects of a PDF with plain cross-reference tables, such as Typst and pypdf write.

It is for the PDFs that radgrader made. What students hand in is read by pypdf.
"""

import re
import zlib
from collections.abc import Iterator, Mapping

REFERENCE = re.compile(rb"(?<![\d.])(\d+) 0 R\b")
_SECTION = re.compile(rb"\s*(\d+) (\d+)\s*\n")
_HEAD = re.compile(rb"\d+ 0 obj\s*")
_END = re.compile(rb"\nendobj\b|(?<=>>)\s*stream\r?\n")
_ENTRY_BYTES = 20


class PdfObjects:
    """Raises ValueError for a file of any other build."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._start = int(data[data.rindex(b"startxref") + len(b"startxref") :].split(b"%")[0])
        self._sections: list[tuple[range, int]] = []  # the newest first
        self.trailer = trailer = self._read_table(self._start)
        start = self._start
        while earlier := re.search(rb"/Prev (\d+)", trailer):
            if int(earlier[1]) >= start:
                raise ValueError("the tables are not in order")
            start = int(earlier[1])
            trailer = self._read_table(start)
        if b"/Encrypt" in self.trailer or b"/XRefStm" in self.trailer:
            raise ValueError("the objects are encrypted or packed")
        self.size = int(entry(self.trailer, b"Size", rb"\d+"))
        self.root = referred(self.trailer, b"Root")

    def __getitem__(self, number: int) -> bytes:
        """The object, without the data of its stream."""
        return self.with_stream(number)[0]

    def with_stream(self, number: int) -> tuple[bytes, bytes | None]:
        head = _HEAD.match(self.data, self._offset(number))
        end = head and _END.search(self.data, head.end())
        if not head or not end:
            raise ValueError(f"object {number} is not where the table says")
        body = self.data[head.end() : end.start()]
        if b"endobj" in end[0]:
            return body, None
        length = entry(body, b"Length", rb"\d+(?: 0 R)?")
        size = int(self[int(length.split()[0])] if length.endswith(b"R") else length)
        return body, self.data[end.end() : end.end() + size]

    def pages(self) -> Iterator[int]:
        waiting, seen = [referred(self[self.root], b"Pages")], set()
        while waiting:
            number = waiting.pop()
            if number in seen:
                raise ValueError("the pages form a loop")
            seen.add(number)
            if b"/Kids" in (node := self[number]):
                waiting += reversed(listed(node, b"Kids"))
            else:
                yield number

    def updated(self, objects: Mapping[int, bytes]) -> bytes:
        """The file with these objects added or replaced, as an incremental update."""
        out, table = bytearray(self.data + b"\n"), bytearray(b"xref\n0 1\n0000000000 65535 f \n")
        for number, body in sorted(objects.items()):
            table += b"%d 1\n%010d 00000 n \n" % (number, len(out))
            out += b"%d 0 obj\n%s\nendobj\n" % (number, body)
        kept = re.sub(rb"/(?:Size|Prev) \d+", b"", self.trailer)
        trailer = with_entries(kept, b"/Size %d/Prev %d" % (max(self.size, max(objects) + 1), self._start))
        return bytes(out + table + b"trailer\n%s\nstartxref\n%d\n%%%%EOF\n" % (trailer, len(out)))

    def _read_table(self, start: int) -> bytes:
        if not self.data.startswith(b"xref", start):
            raise ValueError("there is no plain cross-reference table")
        at = start + len(b"xref")
        while section := _SECTION.match(self.data, at):
            first, count = int(section[1]), int(section[2])
            self._sections.append((range(first, first + count), section.end()))
            at = section.end() + count * _ENTRY_BYTES
        return self.data[self.data.index(b"<<", at) : self.data.index(b"startxref", at)].strip()

    def _offset(self, number: int) -> int:
        for numbers, start in self._sections:
            if number in numbers:
                at = start + (number - numbers.start) * _ENTRY_BYTES
                return int(self.data[at : at + 10])
        raise ValueError(f"there is no object {number}")


def entry(dictionary: bytes, key: bytes, value: bytes) -> bytes:
    if not (found := re.search(rb"/%s\b\s*(%s)" % (key, value), dictionary)):
        raise ValueError(f"an object lacks {key.decode()}")
    return found[1]


def referred(dictionary: bytes, key: bytes) -> int:
    return int(entry(dictionary, key, rb"\d+(?= 0 R)"))


def listed(dictionary: bytes, key: bytes) -> list[int]:
    """The objects in an array, which may be absent."""
    found = re.search(rb"/%s\s*\[([^\]]*)\]" % key, dictionary)
    return [int(number) for number in REFERENCE.findall(found[1])] if found else []


def with_entries(dictionary: bytes, entries: bytes) -> bytes:
    return dictionary.rstrip().removesuffix(b">>") + entries + b">>"


def references(numbers: list[int]) -> bytes:
    return b"[%s]" % b" ".join(b"%d 0 R" % number for number in numbers)


def pdf_string(text: str) -> bytes:
    if re.fullmatch(r"[\w .,:\[\]-]*", text, re.ASCII):
        return b"(%s)" % text.encode("ascii")
    return b"<FEFF%s>" % text.encode("utf-16-be", "replace").hex().upper().encode("ascii")


def text_of(string: bytes) -> str:
    """The reverse of `pdf_string`."""
    inside = string[1:-1].decode("ascii")
    return inside if string.startswith(b"(") else bytes.fromhex(inside).decode("utf-16")


def stream_object(data: bytes) -> bytes:
    packed = zlib.compress(data)
    return b"<</Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream" % (len(packed), packed)
