"""Commands that take turns. Nothing here is timed."""

import sys

import pytest

from benchmarks.alternating import Side, alternately
from benchmarks.commands import BenchmarkError


def python(code):
    return [sys.executable, "-c", code]


def test_each_side_runs_to_its_end_over_many_turns(tmp_path):
    def counting(name):
        return python(
            f"import pathlib; pathlib.Path({str(tmp_path / name)!r}).write_text(str(sum(range(10**6))))"
        )

    alternately(Side([counting("a"), counting("b")], 0.01), Side([counting("c")], 0.01))
    assert [(tmp_path / name).read_text(encoding="utf-8") for name in "abc"] == ["499999500000"] * 3


def test_a_failure_is_no_measurement():
    with pytest.raises(BenchmarkError, match="failed:\nthe cause"):
        alternately(Side([python("pass")], 0.1), Side([python("raise SystemExit('the cause')")], 0.1))
