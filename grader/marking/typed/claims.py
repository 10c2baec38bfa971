"""Which of the numbers in a sentence it gives as the answer."""

import math
import re
from enum import IntEnum

from grader.marking.typed import words
from grader.marking.typed.errors import Unreadable, WrongDimension, quote
from grader.marking.typed.mentions import Mention
from grader.marking.typed.text import plain_text
from grader.marking.typed.unit_reading import is_familiar
from grader.model.measures.units import Unit

NUMERAL = re.compile(r"([-+]?) ?([.,]?[0-9][0-9.,' _]*)([eE][-+]?[0-9]+)?")
OFFERING = re.compile(words.OFFERING)
_EQUALS = r" ?(?::?[=≈~]+ ?)+"
_AFTER_OPERATOR = re.compile(r"(?:[\w)\]%] ?[-+*/^] ?[(\[]*|[^\W\d]\(+|[√_])$")
_BEFORE_OPERATOR = re.compile(r"[)\]]* ?(?:[+*/^]|-(?! [^\W\d]{2,} [^\W\d]| [a-z]{4,}$)|per\b)")
_NAMED = re.compile(rf"([^\W\d]\w*)'*(?: ?[(\[][^=]*[)\]])?{_EQUALS}$")
_CLAUSE_START = re.compile(rf"[;→]|[,.] |{words.OFFERING}|{words.CONCLUDING}")
_CIRCUMSTANCE = re.compile(words.CIRCUMSTANCE)
_CONCLUSION = re.compile(rf"(?:→|{words.CONCLUDING}),? ?[^\W\d][^=≈]*[=≈]")
_POINTED_AT = re.compile(
    rf"(?:^|[=≈~:→,;(\[/]|{words.POINTING}|{words.ROUGHLY}|{words.CONCLUDING}|{words.OFFERING})[. ]*$"
)
_INDEX = re.compile(r"[0-9](?:-[0-9])?|12|21")
_COUNT = re.compile(r"[2-9]|[1-9][0-9]|[1-9]/[2-9]")  # 0 and 1 may be another try at a view factor
_REFERENCE = re.compile(
    r"\b(?i:eqn?|equation|table|fig|figure|chart|page|p|section|slide|part|question)\.? ?\(?$"
)
_PRECISION = re.compile(r" ?(?i:s\.? ?f\b|d\.? ?p\b|sig[. n]|decimal|digits|figures)")
_BOUNDED = re.compile(rf"(?:[<>≤≥≠]|{words.BOUNDING}) ?$")
_COMPARED_WITH_A_NAME = re.compile(r" ?[<>≤≥≠]++(?! ?-?[0-9.])")
_OPEN_ENDED = re.compile(r" ?(?:or|and) (?:more|less|above|below|higher|lower)\b")
_OFFERED_SIGN = re.compile(rf"{words.OFFERING} (?:{words.NEGATIVE}|positive|plus|[-+](?! ?[0-9]))")
_UNIT_MAY_GO_ON = re.compile(r" [^\W\d][^=]*$|,? ?[(\[]?(?:per|for|/)")
_OFFERED_UNIT = re.compile(rf" \(?{words.OFFERING} ([^0-9 )]+)\)?$")
_SAFE_SEQUEL = re.compile(rf"$| ?[(\[)\],;:=≈~<>≤≥→?!/]|\.(?: |$)| (?:{words.HARMLESS})")


class _Role(IntEnum):
    """From the likeliest to be the answer."""

    CLAIM = 0
    OTHER_QUANTITY = 1
    CIRCUMSTANCE = 2
    INDEX = 3
    WORKING = 4


def claims(found: list[Mention]) -> list[Mention]:
    """Those that stand as the answer. If there are several, they have to agree."""
    roles = [_role(found, place) for place in range(len(found))]
    best = min(roles)
    is_unfinished = roles[-1] == _Role.WORKING and not found[-1].is_bracketed
    if best == _Role.WORKING or (is_unfinished and (best > _Role.CLAIM or _is_chained(found[-1]))):
        raise Unreadable(
            f"{quote(found[0].earlier + found[0].arithmetic + found[0].behind)} is not a number."
        )
    chosen = [mention for mention, role in zip(found, roles, strict=True) if role == best]
    if best == _Role.CIRCUMSTANCE:
        chosen = [mention for mention in chosen if not mention.fault] or chosen
    # Beside a value with the right unit, a bare one under another name is something else.
    if names := {_name(mention) for mention in chosen if mention.unit} - {""}:
        chosen = [each for each in chosen if each.unit or not _name(each) or _name(each) in names]
    if (
        _Role.OTHER_QUANTITY in roles
        and best == _Role.CLAIM
        and not any(each.unit or _name(each) for each in chosen)
    ):
        raise Unreadable("The answer holds several values, but one is asked for.")
    for mention in chosen:
        if (offer := _OFFERED_UNIT.match(mention.later)) and is_familiar(offer[1]):
            raise Unreadable("The answer offers a choice of units.")
        if _OFFERED_SIGN.search(mention.later):
            raise Unreadable("The answer offers a choice of signs.")
        is_bound = _COMPARED_WITH_A_NAME.match(mention.later) and not _name(mention)
        if is_bound or _BOUNDED.search(mention.lead) or _OPEN_ENDED.match(mention.later):
            raise Unreadable("The answer is an inequality, but one value is asked for.")
        if isinstance(mention.fault, WrongDimension) and _UNIT_MAY_GO_ON.match(mention.later):
            raise Unreadable("It is not clear where the unit ends.")
        if mention.fault:
            raise mention.fault
        if not re.match(r"$|[ ()\[\],;:=≈~<>≤≥→?!/.\"]|[^\W\d]", mention.later):
            raise Unreadable(f"The sign {quote(mention.later[0])} cannot be read here.")
    return chosen


def is_plainly_stated(mention: Mention, asked: Unit) -> bool:
    """Whether nothing passed over beside it could change its meaning, as "half of" or "mil" would."""
    is_doubtful = bool(re.match(r"- |[0-9.,]+\(", mention.arithmetic))
    if mention.unit and mention.unit.text and not math.isclose(mention.unit.factor, asked.factor):
        is_doubtful = is_doubtful or not is_familiar(plain_text(mention.unit.text))
    # Right behind a name, a dash may stand for the equals sign.
    is_behind_name = re.fullmatch(r"\S*[0-9_]\S* |[A-Za-z] ", mention.lead) and mention.arithmetic[0] != "-"
    is_pointed_at = _POINTED_AT.search(mention.lead) or is_behind_name
    return bool(is_pointed_at and _SAFE_SEQUEL.match(mention.later) and not is_doubtful)


def clause_before(mention: Mention) -> str:
    return _CLAUSE_START.split(mention.earlier)[-1]


def _role(found: list[Mention], place: int) -> _Role:
    mention = found[place]
    if _is_working(found, place):
        return _Role.WORKING
    if _is_index(found, place):
        return _Role.INDEX
    if (place and _is_aside(found[0], mention)) or _is_circumstance(mention):
        return _Role.CIRCUMSTANCE
    return _Role.OTHER_QUANTITY if isinstance(mention.fault, WrongDimension) else _Role.CLAIM


def _is_working(found: list[Mention], place: int) -> bool:
    mention, following = found[place], found[place + 1] if place + 1 < len(found) else None
    is_signed = mention.arithmetic[0] in "+-"
    # The dash of "F1-2" or "5 W - 3 W" is no sign, and a slash between two whole values is no division.
    if is_signed and (re.search(r"[\w)]$", mention.earlier) or (place and not mention.lead.strip())):
        return True
    if is_signed and mention.arithmetic[1] == " " and re.search(r"[=≈].*\w $", mention.lead):
        return True
    if mention.arithmetic[0] == "(" and re.search(r"\w$", mention.lead):
        return True
    if _AFTER_OPERATOR.search(mention.earlier) and not (place and _is_slashed(found[place - 1], mention)):
        return True
    if _BEFORE_OPERATOR.match(mention.later) and not (following and _is_slashed(mention, following)):
        return True
    if following and re.fullmatch(_EQUALS, following.lead):
        is_worked = not NUMERAL.fullmatch(mention.arithmetic) or mention.fault
        is_converted = following.unit and not mention.unit and following.unit.text != "%"
        if is_worked or (is_converted and "~" not in following.lead):
            return True
    return bool(following and _CONCLUSION.search(mention.later) and not OFFERING.search(mention.later))


def _is_slashed(first: Mention, second: Mention) -> bool:
    return second.lead.strip() == "/" and bool(first.unit and second.unit)


def _is_chained(mention: Mention) -> bool:
    """Whether it belongs to the statement itself, and not to a reason given for it."""
    return not _CIRCUMSTANCE.search(clause_before(mention)) and not re.search(
        r"\b(?:by|from)\b", mention.earlier
    )


def _is_index(found: list[Mention], place: int) -> bool:
    mention = found[place]
    if _REFERENCE.search(mention.lead) or _PRECISION.match(mention.behind):
        return True
    is_label = re.fullmatch(r"[^=]*[^\W\d][^=]*|[^=]*\bt ?= ?", mention.earlier) and not place
    is_label = is_label and not re.search(rf"{words.POINTING} $", mention.earlier)
    if (
        is_label
        and re.fullmatch(r",?[0-9]{1,2}(?: [0-9])?", mention.arithmetic)
        and re.match(" ?=", mention.behind)
    ):
        return True
    if not _INDEX.fullmatch(mention.arithmetic.strip("()")) or mention.unit or OFFERING.search(mention.lead):
        return False
    if place and _is_index(found, place - 1) and mention.lead.strip() in ("to", "and", "→", "&"):
        return True
    if re.match(r" ?(?:→|to) ?[0-9]\b(?![.,][0-9])", mention.later):
        return bool(mention.earlier)
    if place and found[place - 1].unit and mention.arithmetic[0] == "(":
        return True
    # One word between two bare numbers, in whatever language, may be "or" or "to".
    is_range = place and len(mention.lead.split()) == 1 and not found[place - 1].unit
    return (
        not is_range
        and bool(re.search(r"[^\W\d]\.? $", mention.lead))
        and not _POINTED_AT.search(mention.lead)
    )


def _is_aside(first: Mention, mention: Mention) -> bool:
    """Whether a later number is a limit that the first is compared with, a count, or another quantity."""
    if OFFERING.search(mention.lead):
        return False
    if _BOUNDED.search(mention.lead):
        return not re.search(r"\bup to $", mention.lead)
    if _name(mention) and (mention.is_bracketed or (first.unit and not mention.unit)):
        return _name(mention) != _name(first) and bool(_name(first) or not mention.unit)
    if mention.unit or not (mention.is_bracketed and _COUNT.fullmatch(mention.arithmetic)):
        return False
    is_counting = re.match(r" [^\W\d]{4}", mention.behind) or (
        re.search(r"[^\W\d]{4} $", mention.lead) and not first.arithmetic.isdecimal()
    )
    return bool(is_counting)


def _is_circumstance(mention: Mention) -> bool:
    *others, since = _CIRCUMSTANCE.split(clause_before(mention))
    if not others or since.count(")") > since.count("("):
        return False
    return not since.strip() or bool(_name(mention)) or not mention.unit


def _name(mention: Mention) -> str:
    return named[1] if (named := _NAMED.search(mention.lead)) else ""
