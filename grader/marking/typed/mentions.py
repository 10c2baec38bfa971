"""Every number that a sentence mentions, with its unit and the words before it."""

import re
from dataclasses import dataclass

from grader.marking.typed.errors import Unreadable
from grader.marking.typed.limits import MAX_MENTIONS, MAX_NESTING
from grader.marking.typed.names import split_word, vocabulary_of
from grader.marking.typed.unit_finding import unit_behind
from grader.model.measures.units import Unit

NO_SYMBOLS = vocabulary_of(())

_NAME = r"[A-Za-zΑ-ωЀ-ӿÀ-ɏ_][A-Za-zΑ-ωЀ-ӿÀ-ɏ_0-9]*+"
_BRACKETED = r"[(\[](?:[^()\[\]]|\([^()]*+\))*+[)\]]"
# The numbers in a label, as in T(t=0), F[1,2] or Q/(10^3 W), are no values.
_LABEL = re.compile(rf"{_NAME}(?:[→,-]\w)?(?:[ /]?{_BRACKETED}){{1,2}}(?= ?[=≈:])")
_WORD = re.compile(rf"{_NAME}(?:[→,][0-9]{{1,2}}\b(?= ?=))?")
_PIECE = re.compile(
    r" ?(?:(?P<number>(?:\.|(?<![\w)]),)?[0-9]++(?:[.,'_][0-9]++(?!\"|'')| [0-9]++(?! ?/))*+"
    r"(?:\.(?![\w.]| \w))?(?:[eE][-+]?[0-9]++)?)"
    r"|(?P<operator>√_[2-9]|[-+*/^√∛∜]|(?<=[0-9]) ?:(?=[0-9])|(?<=[0-9] ): |(?<=[0-9]): (?=1\b(?![.,][0-9])))"
    rf"|(?P<opening>[(\[])|(?P<closing>[)\]])|(?P<word>{_NAME})|(?P<inner>[°,]))"
)
_ALSO_UNITS_OR_WORDS = (
    "degrees",
    "radians",
    "sec",
    "min",
    "max",
    "minimum",
    "maximum",
    "power",
    "root",
    "abs",
    "log",
    "sin",
    "tan",
)


@dataclass(frozen=True)
class Mention:
    arithmetic: str
    unit: Unit | None
    fault: Unreadable | None  # of its unit
    earlier: str  # all the text before it
    lead: str  # the part of that since the last mention
    behind: str  # all the text behind the arithmetic
    later: str  # the part of that behind the unit

    @property
    def is_bracketed(self) -> bool:
        return sum(map(self.earlier.count, "([")) > sum(map(self.earlier.count, ")]"))


def mentions(text: str, asked: Unit) -> list[Mention]:
    _check_brackets(text)
    found: list[Mention] = []
    place = last = 0
    while place < len(text):
        if label := _LABEL.match(text, place):
            place = label.end()
        elif end := _arithmetic_end(text, place):
            length, unit, fault = unit_behind(text[end:], asked)
            before, later = text[:place], text[end + length :]
            found.append(Mention(text[place:end], unit, fault, before, before[last:], text[end:], later))
            place = last = end + length
            if len(found) > MAX_MENTIONS:
                raise Unreadable("The answer holds several values, but one is asked for.")
        else:
            place = word.end() if (word := _WORD.match(text, place)) else place + 1
    return found


def _check_brackets(text: str) -> None:
    depth = 0
    for bracket in re.findall(r"[()\[\]]", text):
        depth += 1 if bracket in "([" else -1
        if depth > MAX_NESTING:
            raise Unreadable(f"The answer nests more than {MAX_NESTING} levels deep.")
    if depth:
        raise Unreadable("The brackets do not match.")


def _arithmetic_end(text: str, start: int) -> int:
    """The end of the longest whole expression in numbers that starts here, or 0."""
    if text[start] in " */^:,°":
        return 0
    end, depth, place, is_whole = 0, 0, start, False
    while piece := _PIECE.match(text, place):
        kind, is_spaced = piece.lastgroup, piece[0].startswith(" ")
        if kind == "word":
            kind = _kind_of_word(piece["word"], text[piece.end() :], is_whole or place == start)
        # "0.25 (1/4)" says one thing twice.
        is_new = is_whole and is_spaced and kind in ("number", "opening")
        if not kind or (depth == 0 and (is_new or kind in ("inner", "closing"))):
            break
        if kind == "inner" and piece[0] == "," and not re.search(r"[a-z]\(", text[start:place]):
            break
        depth += (kind == "opening") - (kind == "closing")
        is_whole, place = kind in ("number", "closing", "constant"), piece.end()
        if is_whole and depth == 0:
            end = place
    return end if re.search("[0-9π]|(?i:pi)", text[start:end]) else 0


def _kind_of_word(word: str, later: str, may_be_prose: bool) -> str | None:
    if word.lower() in _ALSO_UNITS_OR_WORDS and may_be_prose:
        is_applied = later.startswith("(") and word.lower() not in ("sec", "min", "degrees", "radians")
        return "operator" if is_applied or (len(word) == 3 and word in "log sin tan") else None
    if word in ("e", "E") and not later.startswith("^"):
        return None
    names = split_word(word, NO_SYMBOLS, True)
    if not names or (len(names) > 1 and names[-1].kind != "number"):
        return None
    return "operator" if names[-1].kind == "function" else "constant"
