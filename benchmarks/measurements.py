"""The benchmarks. Each gives ratios of two things that it measured itself, one straight after the other."""

import os
import shutil
import statistics
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from benchmarks import bare_typst, nbgrader_course
from benchmarks.alternating import Side, alternately
from benchmarks.commands import CAN_PIN, BenchmarkError, Command, Cost, on_cores, radgrader, run
from benchmarks.table import Row
from benchmarks.workload import IMPORTS, Scores, check_grades, hand_in, start_class
from grader.assignment.building.issuing import issued_sheets
from grader.assignment.folder import Assignment
from grader.sheets.solution import solution_source
from grader.sheets.worksheet import worksheet_source
from grader.workers.progress import silent
from grader.workers.threads import usable_cores

Timed = TypeVar("Timed", float, Cost)


@dataclass(frozen=True)
class Scale:
    graded: int  # notebooks
    sample: int  # of them for each of nbgrader's processes
    built: int  # students; the large class has ten times as many
    repeats: int  # turns of each side, of which the median counts


FULL, QUICK = Scale(200, 10, 500, 3), Scale(20, 3, 20, 1)


class Bench:
    def __init__(self, scratch: Path, scale: Scale) -> None:
        self._scratch, self._scale = scratch, scale

    def grading(self) -> Iterator[Row]:
        cores = usable_cores()
        for weight in IMPORTS:
            folder, expected = self._handed_in(weight, self._scale.graded)
            course = nbgrader_course.Course(self._scratch / weight, folder / "submissions", expected)
            ours, theirs = self._in_turns(
                partial(self._graded, folder, expected), partial(self._nbgrader_seconds, course, cores)
            )
            sample = self._scale.sample * cores
            how = f", scaled from {sample}" if sample < len(expected) else ""
            yield Row(
                f"grading {len(expected)} {weight} notebooks on {cores} core{'s' * (cores > 1)}",
                f"{ours:.1f} s; nbgrader {nbgrader_course.VERSION} {theirs:.0f} s{how}",
                theirs / ours,
                ("at least", 60) if weight == "light" else None,
            )

    def cores(self) -> Iterator[Row]:
        if not CAN_PIN or usable_cores() < 2:
            raise BenchmarkError("It needs two cores, and a system that can keep a command to one.")
        folder, expected = self._handed_in("light", 3 * self._scale.graded // 2)

        def graded_on(count: int) -> float:
            with on_cores(count):
                return self._graded(folder, expected)

        one, two = self._in_turns(partial(graded_on, 1), partial(graded_on, 2))
        what, measured = f"grading {len(expected)} light notebooks", f"one core {one:.1f} s; two {two:.1f} s"
        yield Row(f"{what}, two cores against one", measured, one / two, ("at least", 1.7))
        yield Row(
            f"{what}: share that is not spread over cores",
            "by Amdahl's law",
            2 * two / one - 1,
            ("under", 0.1),
        )

    def regrading(self) -> Iterator[Row]:
        folder, expected = self._handed_in("light", self._scale.graded)
        first, again = self._in_turns(
            partial(self._graded, folder, expected),
            lambda: run(radgrader("grade", self._scratch / "graded")).seconds,
        )
        what = f"grading {self._scale.graded} light notebooks again"
        yield Row(what, f"{again:.2f} s; first {first:.1f} s", again / first, ("under", 0.1))

    def building(self) -> Iterator[Row]:
        students = self._scale.built
        shares = _write_sources(start_class(self._scratch / "issued", students), self._scratch / "sources")

        def built(name: str, *options: str) -> list[Command]:
            shutil.rmtree(folder := self._scratch / name, ignore_errors=True)
            return [radgrader("build", start_class(folder, students), *options)]

        def one_round() -> list[float]:
            typeset = [[sys.executable, bare_typst.__file__, str(share)] for share in shares]
            return alternately(
                Side(typeset, 1), Side(built("whole"), 1.5), Side(built("paper", "--format", "pdf"), 1.25)
            )

        bare, ours, on_paper = self._medians(one_round)
        what, against = f"building for {students} students", f"bare Typst {bare:.1f} s"
        yield Row(what, f"{ours:.1f} s; {against}", ours / bare, ("at most", 1.5))
        yield Row(f"{what}, without notebooks", f"{on_paper:.1f} s; {against}", on_paper / bare)

    def scaling(self) -> Iterator[Row]:
        few, many = self._scale.built, 10 * self._scale.built
        # The large class is too slow to take turns, so the small one is built before it and after it.
        before, large, after = (self._build(students) for students in (few, many, few))
        small = Cost((before.seconds + after.seconds) / 2, (before.peak_bytes + after.peak_bytes) // 2)
        builds = [large, small]
        for step, (a, b) in (("build", builds), ("grade", self._graded_in_turns(many, few))):
            what = f"{step}, {many:,} students against {few:,}"
            times = f"{a.seconds:.1f} s; {b.seconds:.1f} s"
            peaks = f"{a.peak_bytes / 1e6:.0f} MB; {b.peak_bytes / 1e6:.0f} MB"
            yield Row(f"{what}: time", times, a.seconds / b.seconds, ("at most", 11))
            yield Row(f"{what}: peak memory", peaks, a.peak_bytes / b.peak_bytes, ("at most", 1.5))

    def help(self) -> Iterator[Row]:
        commands = radgrader("--help"), [sys.executable, "-c", "pass"]
        times = [[run(command).seconds for command in commands] for _ in range(7 * self._scale.repeats)]
        ours, bare = (statistics.median(each) for each in zip(*times, strict=True))
        measured = f"{1000 * ours:.0f} ms; `python -c pass` {1000 * bare:.0f} ms"
        yield Row("`radgrader --help`", measured, ours / bare, ("under", 10))

    def _in_turns(self, *sides: Callable[[], float]) -> list[float]:
        """The median of each side. They take turns, so that a slow minute falls on both."""
        return self._medians(lambda: [side() for side in sides])

    def _medians(self, one_round: Callable[[], list[Timed]]) -> list[Timed]:
        """For each side, the round whose time is the median."""
        rounds = [one_round() for _ in range(self._scale.repeats)]
        turns = (", ".join(f"{float(timed):.1f}" for timed in each) for each in rounds)
        print(f"  seconds, round by round: {'; '.join(turns)}", file=sys.stderr)
        return [sorted(side, key=float)[len(side) // 2] for side in zip(*rounds, strict=True)]

    def _handed_in(self, weight: str, students: int) -> tuple[Path, Scores]:
        folder = self._scratch / f"handed-in-{students}"
        if not folder.exists():
            run(radgrader("build", start_class(folder, students), "--format", "notebook"))
            shutil.rmtree(folder / "solutions")
        return folder, hand_in(folder, weight)

    def _graded(self, folder: Path, expected: Scores) -> float:
        return self._cost(folder, expected).seconds

    def _cost(self, folder: Path, expected: Scores, *, weigh: bool = False) -> Cost:
        shutil.rmtree(self._scratch / "graded", ignore_errors=True)
        copy = shutil.copytree(folder, self._scratch / "graded", ignore=shutil.ignore_patterns("handouts"))
        if hasattr(os, "sync"):
            os.sync()  # or the record's commits would wait for the disk to take this copy
        cost = run(radgrader("grade", copy), weigh=weigh)
        check_grades(copy, expected)
        return cost

    def _nbgrader_seconds(self, course: nbgrader_course.Course, cores: int) -> float:
        """For the whole class. Start-up counts once, and only the cost per notebook is scaled up."""
        everyone, sample = self._scale.graded, self._scale.sample * cores
        if sample >= everyone:
            return course.seconds_to_grade(everyone, min(cores, everyone))
        # Cold caches slow the first run, which lowers the cost per notebook: an error in nbgrader's favour.
        least, seconds = course.seconds_to_grade(cores, cores), course.seconds_to_grade(sample, cores)
        return seconds + (seconds - least) / (sample - cores) * (everyone - sample)

    def _class_of(self, students: int) -> Path:
        return self._scratch / f"class-{students}"

    def _build(self, students: int) -> Cost:
        shutil.rmtree(folder := self._class_of(students), ignore_errors=True)
        cost = run(radgrader("build", start_class(folder, students)), weigh=True)
        for path in folder.rglob("*.pdf"):  # gigabytes, for the large class
            path.unlink()
        return cost

    def _graded_in_turns(self, *sizes: int) -> list[Cost]:
        classes = [(folder, hand_in(folder, "light")) for folder in map(self._class_of, sizes)]
        return self._medians(lambda: [self._cost(*each, weigh=True) for each in classes])


def _write_sources(folder: Path, out: Path) -> list[Path]:
    """The Typst of every worksheet and solution, in a folder for each core."""
    shares = [out / str(core) for core in range(usable_cores())]
    with Assignment(folder) as assignment:
        for number, sheet in enumerate(issued_sheets(folder, silent)):
            (share := shares[number % len(shares)]).mkdir(parents=True, exist_ok=True)
            for write in (worksheet_source, solution_source):
                path = share / f"{sheet.student.id}-{write.__name__}.typ"
                path.write_text(write(sheet, assignment.templates), encoding="utf-8")
    return [share for share in shares if share.exists()]
