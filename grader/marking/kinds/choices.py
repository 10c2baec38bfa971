"""Marking a choice among lettered options."""

import re
from collections.abc import Mapping
from dataclasses import replace

from grader.marking.follow_through.routes import own_value
from grader.marking.marks import Mark
from grader.marking.typed import Unreadable
from grader.marking.working import Departure, Working
from grader.model.drawing.choosing import other_case
from grader.model.parts import LETTERS, ChoicePart
from grader.model.reading import Answer

_MAX_LENGTH = 1000
_LETTER = re.compile(
    r"(?i)(?:(?:answer|option|curve|sketch|choice)\W*)?\W*([a-z])(?:\W*|[).:]\s+(.*))", re.DOTALL
)


def mark_choice(working: Working, part: ChoicePart, answer: Answer) -> Mark:
    question, points = working.question, part.points
    try:
        letters = (read_letters if part.is_many else read_letter)(answer, question.options(part))
    except Unreadable as error:
        return Mark("unreadable", 0, points, str(error))
    ticked = {question.variant.orders[part.name][LETTERS.index(letter)] for letter in letters}
    right, read_as = set(part.right(question.values)), ", ".join(letters)
    if ticked == right:
        return Mark("correct", points, points, "Correct.", read_as=read_as)
    own = {name: own_value(working, name) for name in part.deciding if name in working.solver.results}
    parts = frozenset(each for _, parts in own.values() for each in parts)
    if parts and ticked == set(
        part.right(question.values | {name: value for name, (value, _) in own.items()})
    ):
        return replace(working.followed(parts, points), read_as=read_as)
    if ways := other_case(working.solver, part, question.values, ticked):
        working.leads.append(Departure(frozenset([part.name]), ways))
    hint = " ".join(
        filter(None, (question.shown.fill(part.hints[option]) for option in sorted(ticked - right)))
    )
    if not part.is_many:
        return Mark(
            "wrong", 0, points, "" if hint else "This is not the right option.", hint, read_as=read_as
        )
    # Ticking everything, or at random, earns nothing.
    share = max(
        0, len(ticked & right) / len(right) - len(ticked - right) / max(1, len(part.options) - len(right))
    )
    note = "An option that applies is missing." if ticked < right else "Not all that you ticked applies."
    return Mark("partial" if share else "wrong", points * share, points, note, hint, read_as=read_as)


def read_letters(answer: Answer, options: Mapping[str, str]) -> str:
    """All letters chosen: as "A, C", "a and c", "AC" or a list."""
    items = answer if isinstance(answer, list) else [answer]
    letters = set[str]()
    for item in items[: len(LETTERS)]:
        words = [word.upper() for word in re.findall(r"\w+", str(item)[:_MAX_LENGTH])]
        joined = "".join(
            word for word in words if word not in ("AND", "OPTION", "OPTIONS", "ANSWER", "ANSWERS")
        )
        try:
            letters.update(joined if joined and set(joined) <= options.keys() else read_letter(item, options))
        except Unreadable:
            raise Unreadable(f"Give all that apply of the letters {', '.join(options)}.") from None
    return "".join(sorted(letters))


def read_letter(answer: Answer, options: Mapping[str, str]) -> str:
    """The letter chosen: as "b", "(B)", "option B", "B) its text", or by the option's text alone."""
    if isinstance(answer, list) and len(answer) == 1:
        answer = answer[0]
    if isinstance(answer, str) and len(answer) <= _MAX_LENGTH:
        for letter, text in options.items():
            if text and _words(text) == _words(answer):
                return letter
        match = _LETTER.fullmatch(answer.strip())
        if match and match[1].upper() in options and not _names_another(match[2] or "", options):
            return match[1].upper()
    raise Unreadable(f"Give one of the letters {', '.join(options)}.")


def _words(text: str) -> list[str]:
    return re.findall(r"\w+|[-+<>=/]", text.casefold())


def _names_another(rest: str, options: Mapping[str, str]) -> bool:
    """Whether what follows the letter is a second choice, as in "A) or B)"."""
    words = [word for word in _words(rest) if word not in ("or", "and", "/")]
    return bool(words) and all(word.upper() in options for word in words)
