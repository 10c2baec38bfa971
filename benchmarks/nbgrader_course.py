"""The same notebooks as an nbgrader course, graded by nbgrader from an environment of its own."""

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from benchmarks.commands import run
from benchmarks.workload import Cell, Scores, Task, check_scores, code_cell, task_in, tasks

VERSION = "0.9.6"
_ASSIGNMENT = "set"


def installed() -> Path:
    """The environment's Python. Notebooks import the same versions of their libraries on both sides."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = cache / "radgrader-benchmarks" / f"nbgrader-{VERSION}"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    wanted = [f"nbgrader=={VERSION}", *(f"{n}=={version(n)}" for n in ("numpy", "sympy", "matplotlib"))]
    stamp, contents = folder / "installed.txt", " ".join([*wanted, sys.version])
    if not (python.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == contents):
        print(f"Installing nbgrader in {folder}", file=sys.stderr)
        run([sys.executable, "-m", "venv", "--clear", folder])
        run([python, "-m", "pip", "install", *wanted])
        run([python, "-c", "import matplotlib.pyplot"])  # the first import lists the fonts
        stamp.write_text(contents, encoding="utf-8")
    return python


class Course:
    def __init__(self, folder: Path, submissions: Path, expected: Scores) -> None:
        self._python, self._submissions, self._expected = installed(), submissions, expected
        self._blank = folder
        _write(submissions / f"{next(iter(expected))}.ipynb", folder / "source" / _ASSIGNMENT, is_source=True)
        self._nbgrader([folder], "generate_assignment", _ASSIGNMENT)

    def seconds_to_grade(self, students: int, processes: int) -> float:
        """nbgrader uses one core, so each process gets a share of the class and a gradebook of its own."""
        sample = list(self._expected)[:students]
        shares = {self._blank.with_name(f"share{n}"): sample[n::processes] for n in range(processes)}
        for folder, share in shares.items():
            shutil.copytree(self._blank, folder)
            for student in share:
                _write(self._submissions / f"{student}.ipynb", folder / "submitted" / student / _ASSIGNMENT)
        seconds = sum(
            self._nbgrader(list(shares), step, _ASSIGNMENT) for step in ("autograde", "generate_feedback")
        )
        self._nbgrader(list(shares), "export")
        for folder, share in shares.items():
            pages = list(folder.glob("feedback/*/*/*.html"))
            check_scores(folder / "grades.csv", "student_id", {s: self._expected[s] for s in share}, pages)
            shutil.rmtree(folder)
        return seconds

    def _nbgrader(self, folders: list[Path], *words: str) -> float:
        path = os.pathsep.join([str(self._python.parent), os.environ.get("PATH", "")])
        activated = os.environ | {"PATH": path, "JUPYTER_PREFER_ENV_PATH": "1", "PYTHONPATH": ""}
        commands = [[str(self._python), "-m", "nbgrader", *words] for _ in folders]
        return run(*commands, folders=folders, env=activated).seconds


def _write(submission: Path, folder: Path, is_source: bool = False) -> None:
    notebook = json.loads(submission.read_bytes())
    notebook["cells"] = [cell for each in notebook["cells"] for cell in _cells(each, is_source)]
    folder.mkdir(parents=True)
    (folder / "sheet.ipynb").write_text(json.dumps(notebook), encoding="utf-8")


def _cells(cell: Cell, is_source: bool) -> Iterator[Cell]:
    if not (task := task_in(cell)):
        yield cell
        return
    name = task.key.replace(".", "-")
    yield _tagged(cell, name, solution=True)
    test = f"### BEGIN HIDDEN TESTS\n{_test(task)}\n### END HIDDEN TESTS" if is_source else ""
    yield _tagged(code_cell(f"test-{name}", test), f"test-{name}", grade=True, points=task.points)


def _test(task: Task) -> str:
    """Every student has their own givens, so the test works the right value out from them."""
    exercise = task.key.partition(".")[0]
    steps = [name for each in tasks().values() if each.key.startswith(f"{exercise}.") for name in each.steps]
    lines = [f"{name} = {formula}" for name, formula in task.steps.items()]
    lines.append(f"assert abs(result - {task.name}) <= {task.tolerance} * abs({task.name})")
    return re.sub(rf"(?<![\w.])({'|'.join(steps)})\b", r"right_\1", "\n".join(lines))


def _tagged(cell: Cell, name: str, **role: object) -> Cell:
    plain = {"grade": False, "solution": False, "task": False, "locked": "grade" in role, "schema_version": 3}
    return cell | {"metadata": {"nbgrader": plain | role | {"grade_id": name}}}
