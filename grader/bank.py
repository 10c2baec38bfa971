"""Finding and loading exercise modules: the bank's, and an instructor's own."""

import sys
import traceback
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from grader.errors import ExerciseError, RadgraderError
from grader.resources import BANK
from grader.suggestions import nearest
from grader.text_files import decode_text

if TYPE_CHECKING:
    from grader.model.exercise import Exercise

MAX_MODULE_BYTES = 2**20


class Bank:
    """The exercises by name. One in an instructor's folder takes the place of the bank's of the same name."""

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        self.paths: dict[str, Path] = {}
        for folder in (BANK, *folders):
            if not folder.is_dir():
                raise RadgraderError(f"The folder of exercises {folder} does not exist.")
            self.paths.update((path.stem, path) for path in modules_in(folder))

    def path(self, name: str) -> Path:
        if name not in self.paths:
            hint = nearest(name, self.paths) or "`radgrader list` shows the bank."
            raise RadgraderError(f"There is no exercise {name!r}. {hint}")
        return self.paths[name]

    def load(self, name: str) -> "Exercise":
        return load_file(self.path(name))


def list_exercises() -> "list[Exercise]":
    return [load_file(path) for path in modules_in(BANK)]


def modules_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.py") if not path.name.startswith(("_", ".")))


def load_exercise(name_or_file: str | Path) -> "Exercise":
    """An exercise of the bank by its name, or any exercise by its file."""
    if isinstance(name_or_file, Path) or name_or_file.endswith(".py"):
        return load_file(Path(name_or_file))
    return Bank().load(name_or_file)


def load_file(path: Path) -> "Exercise":
    try:
        if path.stat().st_size > MAX_MODULE_BYTES:
            raise ExerciseError(f"{path} is larger than {MAX_MODULE_BYTES // 2**20} MiB.")
        return _run(path, decode_text(path.read_bytes()))
    except OSError as error:
        raise RadgraderError(f"{path} cannot be read: {error.strerror}.") from error


@cache
def _run(path: Path, source: str) -> "Exercise":
    from sympy.core.parameters import distribute

    from grader.model.exercise import Exercise

    module = ModuleType(f"radgrader_exercise_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    try:
        # Otherwise SymPy turns 2*(1 - F) into 2 - 2*F, and the solution no longer shows what was written.
        with distribute(False):
            exec(compile(source, path, "exec"), vars(module))
    except Exception as error:  # an author's module may raise anything
        raise ExerciseError(located(error, path)) from error
    found = {value for value in vars(module).values() if isinstance(value, Exercise)}
    if len(found) != 1:
        raise ExerciseError(f"{path} should define one Exercise, but defines {len(found)}.")
    exercise = found.pop()
    if exercise.name != path.stem:
        raise ExerciseError(
            f"{path} defines the exercise {exercise.name!r}; call the file {exercise.name}.py."
        )
    if not exercise.parts:
        raise ExerciseError(f"{path} asks nothing; add a part with ask().")
    return exercise


def located(error: Exception, path: Path) -> str:
    """An author's error with its file, line and cause."""
    if isinstance(error, SyntaxError) and error.filename == str(path):
        return f"{path}, line {error.lineno}: {error.msg}"
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
    ]
    cause = str(error) if isinstance(error, RadgraderError) else f"{type(error).__name__}: {error}"
    return f"{path}, line {lines[-1]}: {cause}" if lines else cause
