"""Answers typed into a page, and how each is read. Nothing here looks at a right answer."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from werkzeug.datastructures import MultiDict

from grader.marking.kinds.formulas import offered_symbols
from grader.marking.typed import Unreadable, read_equation, read_formula, read_quantity
from grader.model import parts
from grader.model.formats import carries
from grader.model.reading import Answer, is_blank
from grader.model.sheet import Question

# What a field asks for: one number, or a whole part of another kind.
Field = parts.Slot | parts.Part


@dataclass(frozen=True)
class Preview:
    texts: tuple[str, ...] = ()  # each way to read it
    formulas: tuple[str, ...] = ()  # the same, as LaTeX
    fault: str = ""


def fields_of(questions: Iterable[Question]) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for question in questions:
        for part in question.parts:
            if carries("web", part):
                asked: list[Field] = [*part.slots()] or [part]
                fields.update((question.key(each.name), each) for each in asked)
    return fields


def typed_in(form: Mapping[str, object], fields: Mapping[str, Field]) -> dict[str, str]:
    """In the sheet's order and without blanks, so that the same answers are always the same attempt."""
    texts = ((key, _sent(form, key)) for key in fields)
    return {
        key: text.replace("\r\n", "\n").strip()
        for key, text in texts
        if isinstance(text, str) and not is_blank(text)
    }


def _sent(form: Mapping[str, object], key: str) -> object:
    """Ticked boxes send a value each."""
    return ", ".join(filter(None, form.getlist(key))) if isinstance(form, MultiDict) else form.get(key)


def previews(answers: Mapping[str, str], fields: Mapping[str, Field]) -> dict[str, Preview]:
    return {key: preview(fields[key], text) for key, text in answers.items()}


def preview(field: Field, text: Answer) -> Preview:
    try:
        match field:
            case parts.Slot():
                return Preview(texts=tuple(each.shown for each in read_quantity(text, field.step.unit)))
            case parts.FormulaPart():
                return _formula(field, text)
            case parts.EquationPart():
                readings = read_equation(text, offered_symbols(field.symbols))
                return Preview(formulas=tuple(f"{left.latex} = {right.latex}" for left, right in readings))
    except Unreadable as error:
        return Preview(fault=str(error))
    return Preview()


def _formula(part: parts.FormulaPart, text: Answer) -> Preview:
    try:
        return Preview(
            formulas=tuple(each.latex for each in read_formula(text, offered_symbols(part.symbols)))
        )
    except Unreadable:
        # The marker takes a value for some formulas. Showing it for all of them does not tell which.
        with suppress(Unreadable):
            return Preview(
                texts=(f"the value {read_quantity(text, part.step.unit)[0].shown}, not a formula",)
            )
        raise
