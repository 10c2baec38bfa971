"""Loading an exercise as an assignment's settings adapt it. A fault is blamed on the file that holds it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from grader.assignment.settings.schema import FILE_NAME, Settings
from grader.bank import Bank
from grader.errors import ExerciseError, RadgraderError
from grader.marking.typed import Unreadable, read_formula
from grader.model.adapting.adaptation import Adaptation
from grader.model.adapting.symbols import symbol_names
from grader.model.exercise import Exercise
from grader.model.parts import EquationPart, FormulaPart
from grader.model.values import Values
from grader.sheets.images.own_pictures import illustrated
from grader.suggestions import nearest


def load_adapted(name: str, settings: Settings, bank: Bank) -> Exercise:
    adaptation = settings.adaptation_of(name)
    try:
        exercise = bank.load(name, _with_pictures(adaptation, settings.folder))
    except ExerciseError:
        raise
    except RadgraderError as error:
        raise RadgraderError(f"{_place(name)}: {error}") from error
    if fault := next(_faults(exercise, adaptation, settings), ""):
        raise RadgraderError(f"{_place(name)}: {fault}")
    return exercise


def check_wording(settings: Settings) -> None:
    """Before anything is typeset. Marks do not wait for it."""
    from grader.sheets.faults import check_texts

    file = settings.folder / FILE_NAME
    for adaptation in map(settings.adaptation_of, settings.all_exercises):
        check_texts([adaptation.title, *(f"${tex}$" for _, tex in adaptation.notation.symbols)], file)
        check_texts(adaptation.wording, file, [settings.folder.absolute()])


def idle_symbols(settings: Settings, exercises: dict[str, Exercise]) -> list[str]:
    """Only a notice, because one table of symbols may serve every week of a course."""
    known = {name for exercise in exercises.values() for name in symbol_names(exercise)}
    return [
        f"{FILE_NAME}, [symbols]: no exercise here has {name!r}. {nearest(name, sorted(known))}".strip()
        for name, _ in settings.notation.symbols
        if name not in known
    ]


def _place(name: str) -> str:
    return f"{FILE_NAME}, [exercise.{name}]"


def _with_pictures(adaptation: Adaptation, folder: Path) -> Adaptation:
    def shown(text: str) -> str:
        return illustrated(text, [folder.absolute()])

    return replace(
        adaptation,
        statement=shown(adaptation.statement),
        assumptions=adaptation.assumptions and tuple(map(shown, adaptation.assumptions)),
        prompts=tuple((part, shown(prompt)) for part, prompt in adaptation.prompts),
    )


def _faults(exercise: Exercise, adaptation: Adaptation, settings: Settings) -> Iterator[str]:
    known, solver = symbol_names(exercise), exercise.solver
    for name, _ in adaptation.notation.symbols[len(settings.notation.symbols) :]:
        if name not in known:
            hint = nearest(name, known) or f"It has {', '.join(known)}."
            yield f"there is no quantity {name!r}. {hint}"
    shown = Values(solver, dict.fromkeys(solver.quantities, 1.0) | {g.name: g.example for g in solver.givens})
    try:
        for text in adaptation.wording:
            shown.fill(text)
    except ExerciseError as error:
        yield str(error)
    if adaptation.notation.symbols:
        yield from _misleading_symbols(exercise)


def _misleading_symbols(exercise: Exercise) -> Iterator[str]:
    """A student who types a symbol as it is printed must not be read as meaning another."""
    for part in exercise.parts.values():
        if isinstance(part, FormulaPart | EquationPart):
            offered = {quantity.name: quantity.tex for quantity in part.symbols}
            for name, tex in offered.items():
                try:
                    read = read_formula(tex, offered)[0].symbols
                except Unreadable:  # the sheet says what to type for it
                    continue
                if read != {name} and tex != exercise.solver.respelling.written[name]:
                    yield (
                        f"in the part {part.name}, the symbol {tex} for {name} would be read as "
                        f"{' and '.join(sorted(read)) or 'a number'} when a student types it. Choose another."
                    )
