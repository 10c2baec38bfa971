"""Measures radgrader against its targets, and prints a Markdown table.

The exit status is 1 if a target is missed, and 2 if a command fails or a score is wrong.
"""

import argparse
import compileall
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.commands import BenchmarkError
from benchmarks.measurements import FULL, QUICK, Bench
from benchmarks.table import Row, machine, markdown
from grader.files.resources import PACKAGE

_TABLE = ("help", "grading", "cores", "regrading", "building", "scaling")
_PORTAL = "portal"


def main() -> int:
    arguments = _arguments()
    scale = QUICK if arguments.quick else FULL
    if arguments.whole_nbgrader:
        scale = replace(scale, sample=scale.graded)
    compileall.compile_dir(PACKAGE, quiet=1)  # as pip has done for nbgrader, and does for a wheel
    rows: list[Row] = []
    status, start = 0, time.monotonic()
    with tempfile.TemporaryDirectory(prefix="radgrader-benchmarks-") as scratch:
        bench = Bench(Path(scratch), scale)
        for name in (name for name in _TABLE if name in arguments.names):
            print(f"Measuring {name}", file=sys.stderr)
            try:
                for row in getattr(bench, name)():
                    print(f"  {row.what}: {row.measured}", file=sys.stderr)
                    rows.append(row)
            except BenchmarkError as error:
                print(f"The benchmark {name} failed. {error}", file=sys.stderr)
                status = 2
    if rows:
        print(f"{machine()}. The run took {(time.monotonic() - start) / 60:.1f} minutes.\n\n{markdown(rows)}")
        if arguments.quick:
            print("\nThe targets are for the full scale. At this one, start-up outweighs the work.")
    if _PORTAL in arguments.names:
        from benchmarks import portal_load

        portal_load.main(["--students", "20", "--seconds", "5"] if arguments.quick else [])
    return status or int(not (arguments.quick or all(row.holds for row in rows)))


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    known = f"{', '.join(_TABLE)} (these by default) or {_PORTAL}"
    parser.add_argument("names", nargs="*", metavar="NAME", default=_TABLE, help=known)
    parser.add_argument("--quick", action="store_true", help="a small scale, to try it")
    parser.add_argument("--whole-nbgrader", action="store_true", help="give nbgrader every notebook")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in (*_TABLE, _PORTAL):
            parser.error(f"there is no benchmark {name!r}. Use {known}.")
    return arguments


if __name__ == "__main__":
    sys.exit(main())
