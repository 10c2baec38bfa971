"""A notation, as changes to the symbols of one exercise."""

from grader.errors import RadgraderError
from grader.model.adapting.adaptation import PRESET_LETTERS, PRESET_WORDS, Notation
from grader.model.adapting.respelling import Respelling, signs_of
from grader.model.declaring.notation import stem_of, tex_of
from grader.model.exercise import Exercise
from grader.model.quantities import Quantity


def symbol_names(exercise: Exercise) -> list[str]:
    """What a notation can name: quantities, the stems of their names, and the clock."""
    names = [*exercise.solver.quantities, *([exercise.clock[0]] if exercise.solver.rates else [])]
    names += [*(stem_of(name, exercise.notation)[0] for name in names), *exercise.notation]
    return [name for name in dict.fromkeys(names) if _printed_for(name, exercise)]


def respelling_of(exercise: Exercise, notation: Notation) -> Respelling:
    preset = PRESET_LETTERS[notation.preset]
    changes = {old: new for stem, (old, new) in preset.items() if exercise.notation.get(stem) == old}
    for name, new in notation.symbols:
        changes |= dict.fromkeys(_printed_for(name, exercise), new)
    written = {name: quantity.tex for name, quantity in exercise.solver.quantities.items()}
    respelling = Respelling(changes, PRESET_WORDS[notation.preset] | dict(notation.words), written)
    _check_distinct(exercise, respelling)
    return respelling


def _printed_for(name: str, exercise: Exercise) -> list[str]:
    printed, letters = [], exercise.notation
    if not stem_of(name, letters)[1]:
        # A flow per length is another stem's letter with a prime, and follows that stem.
        letter = tex_of(name, letters).rstrip("'")
        if not any(stem != name and other == letter for stem, other in letters.items()):
            printed.append(letter)
    if quantity := exercise.solver.quantities.get(name):
        written = exercise.solver.respelling.written.get(name, quantity.tex)
        if stem_of(name, letters)[1] or written.rstrip("'") != tex_of(name, letters).rstrip("'"):
            printed.append(written)
    return printed


def _check_distinct(exercise: Exercise, respelling: Respelling) -> None:
    first: dict[object, Quantity] = {}
    for quantity in exercise.solver.quantities.values():
        new = respelling.maths(quantity.tex)
        other = first.setdefault(signs_of(new), quantity)
        if signs_of(other.tex) != signs_of(quantity.tex):
            raise RadgraderError(
                f"{other.name} and {quantity.name} would both be printed as {new}. Give one another symbol."
            )
