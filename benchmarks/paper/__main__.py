"""Grade simulated scans of a class that writes in real people's digits: python -m benchmarks.paper FOLDER

FOLDER holds digits.json: a list of writers, each with the pen strokes of the ten digits, 100 high. The
figures in docs/paper.md are for 24 writers of the CROHME competition data, which Mouchère, Zanibbi, Garain,
Viard-Gaudin and others collected and labelled. None of it is part of radgrader.
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path
from statistics import median

from benchmarks.commands import Command, Cost, radgrader, run
from benchmarks.paper import bare
from benchmarks.paper.judging import judge
from benchmarks.paper.scanning import hand_out, take_back
from benchmarks.paper.writing import read_writers
from benchmarks.table import Row, markdown
from grader.submissions.scans.limits import recogniser_model

CREDIT = "Digits: the CROHME competition data, by Mouchère, Zanibbi, Garain, Viard-Gaudin and others."


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("handwriting", type=Path, metavar="FOLDER")
    parser.add_argument("--students", type=int, default=250, help="of four pages each")
    parser.add_argument(
        "--repeats", type=int, default=3, help="turns of each side, of which the median counts"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="work in this new folder, and leave it")
    arguments = parser.parse_args()
    if not (arguments.handwriting / "digits.json").is_file():
        parser.error(f"There is no digits.json in {arguments.handwriting}.")
    if not recogniser_model():
        parser.error("It needs the recogniser: pip install '.[handwriting]'")
    with tempfile.TemporaryDirectory() as temporary:
        work = arguments.keep or Path(temporary)
        (work / "built").mkdir(parents=True)
        hand_out(work / "built", arguments.students)
        truth = take_back(work / "built", work / "scans", read_writers(arguments.handwriting), arguments.seed)
        barely: Command = [sys.executable, bare.__file__, work / "scans/whole"]
        rounds = [(_measured(barely)[0], *_graded(work, "whole")) for _ in range(arguments.repeats)]
        least, seconds = median(each[0] for each in rounds), median(each[1] for each in rounds)
        whole, quarter = rounds[-1][2], _graded(work, "quarter")[1]
        base = _graded(work, "whole", "base", _without_recogniser(work))[0]
        counts = judge(work / "graded-whole", truth)
    sizes = f"{whole.peak_bytes / 1e6:.0f} MB against {quarter.peak_bytes / 1e6:.0f} MB"
    rows = [
        *_shares(counts),
        Row(
            "Processor time of `grade`, against bare rendering and reading of codes",
            f"{seconds:.0f} s against {least:.0f} s; {whole.seconds:.0f} s by the clock",
            seconds / least,
            ("at most", 2),
        ),
        Row(
            "The same without the recogniser",
            f"{base:.0f} s against {least:.0f} s",
            base / least,
            ("at most", 2),
        ),
        Row(
            "Peak memory, against a quarter of the pile",
            sizes,
            whole.peak_bytes / quarter.peak_bytes,
            ("at most", 1.2),
        ),
    ]
    print(f"Students: {arguments.students}. Pages: {counts['pages']}. Problems listed: {counts['problems']}.")
    print(f"{CREDIT}\n\n{markdown(rows)}")
    return not all(row.holds for row in rows)


def _graded(work: Path, pile: str, name: str = "", env: dict[str, str] | None = None) -> tuple[float, Cost]:
    folder = work / f"graded-{name or pile}"
    shutil.rmtree(folder, ignore_errors=True)
    return _measured(radgrader("grade", shutil.copytree(work / "built", folder), work / "scans" / pile), env)


def _measured(command: Command, env: dict[str, str] | None = None) -> tuple[float, Cost]:
    """With the processor time of all its processes."""
    before = os.times()
    cost = run(command, weigh=True, env=env)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system, cost


def _without_recogniser(work: Path) -> dict[str, str]:
    """An environment in which an empty package hides the one that has the model."""
    (work / "hiding/rapidocr").mkdir(parents=True)
    (work / "hiding/rapidocr/__init__.py").touch()
    paths = [str(work / "hiding"), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}


def _shares(counts: Counter[str]) -> list[Row]:
    counts["all"] = sum(counts[kind] for kind in ("right", "wrong", "struck", "empty"))

    def share(some: str, among: str) -> tuple[str, float]:
        return f"{counts[some]} of {counts[among]}", counts[some] / max(1, counts[among])

    return [
        Row("Boxes found", *share("found", "all"), ("at least", 1)),
        Row(
            "Right answers marked down, before or after review",
            *share("marked down", "right"),
            ("at most", 0),
        ),
        Row("Wrong answers accepted", *share("wrong accepted", "wrong"), ("at most", 0)),
        Row("Right numbers that needed no person", *share("right accepted", "right"), ("at least", 0.6)),
        Row("Struck-through answers that got past", *share("struck accepted", "struck")),
        Row("Empty boxes shown to a person", *share("empty shown", "empty")),
    ]


if __name__ == "__main__":
    sys.exit(main())
