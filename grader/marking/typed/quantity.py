"""A number, or a little arithmetic, with or without a unit, and with or without words around it."""

import math
import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from grader.marking.typed import words
from grader.marking.typed.claims import NUMERAL, OFFERING, claims, clause_before, is_plainly_stated
from grader.marking.typed.errors import Unreadable, quote
from grader.marking.typed.limits import MAX_LENGTH
from grader.marking.typed.mentions import NO_SYMBOLS, Mention, mentions
from grader.marking.typed.notation import spellings
from grader.marking.typed.numerals import PLAIN_NUMBER, finite, read_lone_numeral
from grader.marking.typed.parser import parse
from grader.marking.typed.printing import number_text
from grader.marking.typed.text import members, plain_text, single, without_heading
from grader.marking.typed.tree import evaluate
from grader.marking.typed.unit_finding import unit_in_label
from grader.model.measures.numbers import figures_of, last_digit
from grader.model.measures.units import Unit, parse_unit
from grader.model.reading import Answer

_CHOICE = "The answer offers a choice or a range, but one value is asked for."
_SPREAD = re.compile(r"±|∓|\+ ?/ ?-|\+ ?-(?= ?[0-9])")
_NOT_REAL = re.compile(
    r"(?:^|[=:≈] ?)[-+]?(?:∞|(?i:nan|inf|infinity|z?oo))(?!\w)|[-+] ?[0-9.]+(?:[ij]|\*I)\)?$"
)
_RANGE = re.compile(r"([0-9.]+) ?- ?([0-9.]+)")
_CLOCK = re.compile(r"(?:([0-9]+):)?([0-9]+):([0-5][0-9])")
_ROUNDING = re.compile(rf"^ ?\(?=|[≈~→]|{words.ROUGHLY}")
_DEGREE_ALONE = re.compile(r" ?(?:°|deg(?:ree)?s?)(?! ?[CFRK])")


@dataclass(frozen=True)
class Quantity:
    value: float  # in SI
    shown: str  # how it was read
    has_unit: bool
    grain: float  # what one unit in its last figure is worth, in SI, counting three figures at least
    is_sure: bool = True  # if not, the text may mean another value, so it is not to be called wrong
    _last_place: float = field(default=0, compare=False, repr=False)  # the grain, however few the figures


def read_quantity(answer: Answer, unit: Unit) -> list[Quantity]:
    """Every honest reading, likeliest first. A bare number is in `unit`."""
    typed = single(answer)
    if not isinstance(typed, str):
        return [_quantity(finite(typed), 0, unit, has_unit=False)]
    if len(typed) <= MAX_LENGTH and PLAIN_NUMBER.fullmatch(typed):
        return [_quantity(*number, unit, has_unit=False) for number in _numbers(typed)]
    readings: dict[float, Quantity] = {}
    faults = []
    for text in spellings(plain_text(typed)):
        for statement in without_heading(text):
            try:
                for reading in _stated(statement, unit):
                    readings.setdefault(reading.value, reading)
            except Unreadable as fault:
                faults.append(fault)
    if not readings:
        raise faults[0]
    return list(readings.values())


def _stated(text: str, asked: Unit) -> list[Quantity]:
    if _SPREAD.search(text):
        raise Unreadable(_CHOICE)
    if _NOT_REAL.search(text):
        raise Unreadable("The answer is not a finite real number.")
    if not (found := mentions(text, asked)):
        raise Unreadable(f"{quote(text)} does not start with a number.")
    first, *others = claimed = claims(found)
    if others and all(_goes_on(*pair) for pair in pairwise(claimed)):
        parts = [_read(mention, asked)[0] for mention in claimed]
        shown = " ".join(part.shown for part in parts)
        return [replace(parts[-1], value=sum(part.value for part in parts), shown=shown)]
    if len(claimed) == 2 and not asked.text and (counts := _rounded_to_a_count(first, others[0], asked)):
        return counts
    readings = _read(first, asked)
    for other in others:
        if _gives_the_size(readings[0], other, asked):
            continue
        pairs = [(one, two) for one in readings for two in _read(other, asked)]
        may_be_rounded = not OFFERING.search(other.lead) and (
            other.unit != first.unit or bool(_ROUNDING.search(other.lead))
        )
        readings = [
            min(pair, key=lambda each: each._last_place) for pair in pairs if _agree(*pair, may_be_rounded)
        ][:2]
        if not readings:
            is_list = other.lead.strip() in (",", ";", "")
            raise Unreadable("The answer holds several values, but one is asked for." if is_list else _CHOICE)
    return readings


def _rounded_to_a_count(first: Mention, second: Mention, asked: Unit) -> list[Quantity]:
    """As in "13.2 → 14" and "14 (13.2)". The fraction is a reading only if the two agree anyway."""
    whole, exact = (first, second) if second.is_bracketed else (second, first)
    is_linked = (
        second.is_bracketed or _ROUNDING.search(second.lead) or re.search(words.CONCLUDING, second.lead)
    )
    if (
        not (is_linked and whole.arithmetic.isdecimal())
        or OFFERING.search(second.lead)
        or whole.unit
        or exact.unit
    ):
        return []
    count, fraction = _read(whole, asked)[0], _read(exact, asked)[0]
    gap = abs(count.value - fraction.value)
    if count.value < 2 or not 0 < gap < 1:
        return []
    return [fraction, count] if gap <= 0.5 else [count]


def _gives_the_size(first: Quantity, other: Mention, asked: Unit) -> bool:
    """As in "-52 kW, so the lid absorbs 52 kW", where a verb stands for the sign."""
    has_verb = re.search(r"[^\W\d]{4} $", other.lead) or re.match(r" [^\W\d]{4}", other.later)
    if first.value >= 0 or not has_verb or OFFERING.search(other.lead):
        return False
    return any(_agree(first, replace(size, value=-size.value), False) for size in _read(other, asked))


def _goes_on(first: Mention, second: Mention) -> bool:
    """As in "54 min 24 s" and "5 ft 3 in"."""
    if not (
        first.unit
        and second.unit
        and first.arithmetic.isdecimal()
        and PLAIN_NUMBER.fullmatch(second.arithmetic)
    ):
        return False
    size, rest = first.unit.factor, float(second.arithmetic) * second.unit.factor
    is_smaller = 10 * second.unit.factor < size and rest <= size and rest != size * float(first.arithmetic)
    return (
        is_smaller
        and second.lead.strip(", ") in ("", "and")
        and first.unit.text in ("d", "h", "min", "ft", "lb")
    )


def _agree(one: Quantity, other: Quantity, may_be_rounded: bool) -> bool:
    allowed = 0.999 * max(one.grain, other.grain)
    if may_be_rounded:
        # Conversions are done with rounded factors, and with 273 for 273.15.
        allowed = max(allowed, max(one._last_place, other._last_place) / 2) + 6e-4 * abs(one.value)
    return abs(one.value - other.value) <= allowed


def _read(mention: Mention, asked: Unit) -> list[Quantity]:
    unit = mention.unit or _labelled_unit(mention, asked)
    is_sure = is_plainly_stated(mention, asked) and not (
        asked.text == "K" and _DEGREE_ALONE.fullmatch(mention.behind)
    )
    if (clock := _CLOCK.fullmatch(mention.arithmetic)) and asked.dimension == (
        second := parse_unit("s")
    ).dimension:
        seconds = 3600 * float(clock[1] or 0) + 60 * float(clock[2]) + float(clock[3])
        return [
            _quantity(each, 0, second, has_unit=True)
            for each in (seconds, 60 * seconds)[: 1 if clock[1] else 2]
        ]
    return [
        replace(_quantity(*number, unit or asked, has_unit=bool(unit)), is_sure=is_sure)
        for number in _numbers(mention.arithmetic)
    ]


def _labelled_unit(mention: Mention, asked: Unit) -> Unit | None:
    # A comma may stand before the unit, as in "T, °C = 86".
    is_first = mention.lead == mention.earlier
    labels = members(mention.earlier if is_first else clause_before(mention), rf":?[=≈~]+|:|{words.POINTING}")
    for label in labels if is_first else labels[:-1]:
        if unit := unit_in_label(label, asked):
            return unit
    return None


def _quantity(number: float, figures: int, unit: Unit, *, has_unit: bool) -> Quantity:
    """`figures` is 0 where they are not known."""
    grain = last_digit(finite(number), max(min(figures, 15), figures_of(number))) * unit.factor
    last_place = last_digit(number, min(figures, 15)) * unit.factor if figures else 0.0
    shown = unit.after(number_text(number))
    return Quantity(finite(unit.to_si(number)), shown, has_unit, grain, _last_place=last_place)


def _numbers(arithmetic: str) -> list[tuple[float, int]]:
    if numeral := NUMERAL.fullmatch(re.sub(r"^\(([^()]*)\)$", r"\1", arithmetic).strip()):
        sign = -1 if numeral[1] == "-" else 1
        return [(sign * value, figures) for value, figures in read_lone_numeral(numeral[2], numeral[3] or "")]
    if (ends := _RANGE.fullmatch(arithmetic.replace(",", "."))) and all(
        map(PLAIN_NUMBER.fullmatch, ends.groups())
    ):
        # A difference that is typed out is nearly always one less a share.
        low, high = map(float, ends.groups())
        if low < high or (low != 1 and " " not in arithmetic):
            raise Unreadable(_CHOICE)
    values = [evaluate(tree, {}) for tree in parse(arithmetic.replace(":", "/"), NO_SYMBOLS)]
    return [(value, 0) for value in dict.fromkeys(v for v in values if not math.isnan(v)) or values[:1]]
