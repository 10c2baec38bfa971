"""What the grader makes of the lines that a run writes."""

import pytest

from grader.model.reading import Reading
from grader.sandbox.journal import Journal


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_the_statement_under_way_is_known_on_every_system(line_end):
    journal = Journal(reading := Reading("notebook"), ["a.x"], timeout=1)
    lines = [b"@3.0", b'["answer", "a.x", 2.5]', b"@3.1", b'["timed out"]', b"@4", b"@\xff", b"@4.0 is cut"]
    journal.add(line_end.join(lines))
    assert (reading.answers, journal.timed_out, journal.position) == ({"a.x": 2.5}, ["3.1"], "4")
