"""Running an exercise's module, and checking what it declares."""

import ast
import sys
import warnings
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import TYPE_CHECKING

from grader.errors import ExerciseError, RadgraderError
from grader.files.text import decode_text
from grader.model.adapting.adaptation import UNCHANGED, Adaptation
from grader.model.declaring.blame import located
from grader.model.declaring.pitfalls import pitfalls

if TYPE_CHECKING:
    from grader.model.exercise import Exercise

MAX_MODULE_BYTES = 2**20


def load_file(path: Path, adaptation: Adaptation = UNCHANGED) -> "Exercise":
    """A fault of the module is an ExerciseError, and one of the adaptation a plain RadgraderError."""
    return _run(path, read_source(path), adaptation)


def read_source(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_MODULE_BYTES:
            raise ExerciseError(f"{path} is larger than {MAX_MODULE_BYTES // 2**20} MiB.")
        return decode_text(path.read_bytes())
    except OSError as error:
        raise RadgraderError(f"{path} cannot be read: {error.strerror}.") from error


@cache
def _run(path: Path, source: str, adaptation: Adaptation) -> "Exercise":
    from grader.model.adapting.applying import adapt
    from grader.model.exercise import Exercise
    from grader.model.solving.troubles import check_solvable

    module = _executed(path, _compiled(path, source))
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
    check_solvable(exercise.solver)
    exercise.file = path
    _check_wording(exercise, path, source)
    if adaptation != UNCHANGED:
        adapt(exercise, adaptation)
    return exercise


def _executed(path: Path, code: CodeType) -> ModuleType:
    from sympy.core.parameters import distribute

    from grader.model.measures.dimensions import UnitsDisagree
    from grader.model.measures.units import LEFT_TO_RIGHT

    errors: list[BaseException] = []
    for left_to_right in (False, True):
        module = sys.modules[f"radgrader_exercise_{path.stem}"] = ModuleType(
            f"radgrader_exercise_{path.stem}"
        )
        module.__file__, reading = str(path), LEFT_TO_RIGHT.set(left_to_right)
        try:
            # Otherwise SymPy turns 2*(1 - F) into 2 - 2*F, and the solution no longer shows what was written.
            with distribute(False):
                exec(code, vars(module))
            return module
        except (Exception, SystemExit) as error:  # an author's module may raise anything
            errors.append(error)
            if not isinstance(error, UnitsDisagree):
                break
        finally:
            LEFT_TO_RIGHT.reset(reading)
    raise ExerciseError(located(errors[0], path)) from errors[0]


def _compiled(path: Path, source: str) -> CodeType:
    try:
        with warnings.catch_warnings(action="ignore"):  # "\sigma" without an r means what it says
            tree = ast.parse(source, path)
            code = compile(tree, path, "exec")
    except (SyntaxError, ValueError) as error:
        raise ExerciseError(located(error, path)) from error
    if found := min(pitfalls(tree, source), default=None):
        raise ExerciseError(f"{path}, line {found[0]}: {found[1]}")
    return code


def _check_wording(exercise: "Exercise", path: Path, source: str) -> None:
    from grader.model.declaring.wording import place_of, wording
    from grader.model.values import INLINE_GIVEN, Values

    examples = {given.name: given.example for given in exercise.solver.givens}
    shown = Values(exercise.solver, dict.fromkeys(exercise.solver.quantities, 1.0) | examples)
    for text in wording(exercise):
        if not isinstance(text, str):
            raise ExerciseError(f"{path}: expected wording in quotes, not {text!r}")
        try:
            shown.fill(text)
        except ExerciseError as error:
            named = next(found[0] for found in INLINE_GIVEN.finditer(text) if repr(found[1]) in str(error))
            raise ExerciseError(f"{place_of(named, source, path)}: {error}") from error
