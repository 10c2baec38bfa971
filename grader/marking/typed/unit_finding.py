"""Where a unit stands in a sentence: behind the number, in a remark, or in the label."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from grader.marking.typed.errors import Unreadable, WrongDimension
from grader.marking.typed.limits import MAX_UNIT_NAMES
from grader.marking.typed.unit_reading import is_familiar, read_unit
from grader.marking.typed.words import HARMLESS
from grader.model.measures.units import DIMENSIONLESS, Unit

_BREAK = re.compile(r"[()\[\]]|[,;:=≈~→?!|±<>≥≤]|\.(?= )|/(?= ?[0-9])| |$")
_NO_UNIT = re.compile(
    rf" ?[(\[]? ?(?:in (?!(?:from|to|at|of|or|in|away|long|wide|thick)\b)[^\W\d]"
    rf"|(?!in\b)(?:{HARMLESS})(?![/^]))"
)
_ASIDE = re.compile(r" ?[(\[](?!per\b|/)[^()\[\]]*[)\]]| m?in\.?")
_IN_REMARK = re.compile(r",? ?[(\[]?(?:in|en|units?:?) ")
_IN_LABEL = [
    re.compile(pattern)
    for pattern in (
        r"\[(?:in )?([^\[\]]+)\]$",
        r"\((?:in )?((?:[^()]|\([^()]*\))+)\)$",
        r"\b(?:in|en|em) (.+)$",
        r"^[^/]+/(.+)$",
        r", ?(.+)$",
        r"(?:^|[ _])(°[CFRK]|deg[CFR]|[kM]W|[mcμn]m|%|(?i:celsius|fahrenheit|percent))$",
    )
]
_SCALED = re.compile(r"\*?(?:10\^\(?(-?[0-9]{1,2})\)?|1e(-?[0-9]{1,2}))[ *]*(.*)")


class FoundUnit(NamedTuple):
    length: int  # of the text that it takes up
    unit: Unit | None = None
    fault: Unreadable | None = None


def unit_behind(rest: str, asked: Unit) -> FoundUnit:
    """The unit at the start of the text behind a number."""
    if mark := re.match(r"''|['\"]", rest):
        return _tried(mark[0], mark.end(), asked, misfit=Unreadable)
    if re.match(r" ?k(?![\w/])", rest) and not asked.is_absolute_temperature and asked.text != "K":
        cut = rest.index("k") + 1
        found = unit_behind(rest[cut:], asked)
        unit = found.unit or asked
        return found._replace(length=cut + found.length, unit=_scaled(unit, 3))
    if remark := _IN_REMARK.match(rest):
        found = _leading_unit(rest[remark.end() :], asked)
        if found.unit:
            return found._replace(length=remark.end() + found.length)
    return _leading_unit(rest, asked)


def unit_in_label(label: str, asked: Unit) -> Unit | None:
    """As in "T [°C]", "Q/kW" or "Q in kW". What does not fit is part of the name, as in "Q/A"."""
    for pattern in _IN_LABEL:
        # In brackets, a small letter may be that of the part.
        if not (found := pattern.search(label)) or found[1] in ("c", "f"):
            continue
        text = found[1].strip()
        try:
            if scaled := _SCALED.fullmatch(text):
                return _scaled(
                    read_unit(scaled[3], asked) if scaled[3] else asked, int(scaled[1] or scaled[2])
                )
            if is_familiar(text) or len(text) > 3:
                return read_unit(text, asked) if _names_a_unit(text) else None
        except WrongDimension:
            if pattern is _IN_LABEL[0] and (len(text) > 2 or label[: found.start()].endswith(" ")):
                raise
        except Unreadable:
            if is_familiar(text):
                raise
    return None


def _leading_unit(rest: str, asked: Unit) -> FoundUnit:
    texts = [(cut, rest[:cut].lstrip(" *")) for cut in islice(_cuts(rest), 2 * MAX_UNIT_NAMES)]
    tried = [(text, _tried(text, cut, asked)) for cut, text in texts if _names_a_unit(text)]
    fitting = [found for _, found in tried if found.unit]
    familiar = [found for text, found in tried if is_familiar(text)]
    if not fitting:
        if familiar:
            return familiar[-1]
        # An unknown word right behind a number may be its unit. A pure number has none to miss.
        is_word = bool(tried) and re.match(r"[^\W\d]|°", tried[0][0])
        is_apart = asked.dimension == DIMENSIONLESS and re.match(r" [^\W\d_]{2,}\b| ?[xX]$|[一-鿿]", rest)
        return tried[0][1] if is_word and not is_apart else FoundUnit(0)
    best = fitting[0]
    for text, found in tried:
        goes_on = is_familiar(text) or (found.unit and rest[best.length : best.length + 1] == "/")
        if found.length > best.length and goes_on and not _ASIDE.fullmatch(rest, best.length, found.length):
            best = found
    if best.fault and re.match(r" [^\W\d]", rest[best.length :]):
        return best._replace(fault=Unreadable("It is not clear where the unit ends."))
    return best


def _cuts(rest: str) -> Iterator[int]:
    """Where a unit could end."""
    depth = 0
    for sign in _BREAK.finditer(rest):
        if depth == 0:
            if rest[: sign.start()].strip() and rest[sign.start() - 1] != " ":
                yield sign.start()
            is_continued = rest[: sign.start()].endswith(("/", "per", "sq", "sq."))
            if sign[0] not in (" ", "(", "[", "/", ".") or (
                _NO_UNIT.match(rest, sign.start()) and not is_continued
            ):
                return
        depth += (sign[0] in ("(", "[")) - (sign[0] in (")", "]"))


def _names_a_unit(text: str) -> bool:
    return bool(re.search(r"[^\W\d]|[°%‰]|^[(\[]?-[)\]]?$", text)) and text != "-"


def _tried(text: str, length: int, asked: Unit, misfit: type[Unreadable] = WrongDimension) -> FoundUnit:
    try:
        return FoundUnit(length, read_unit(text, asked))
    except WrongDimension as error:
        return FoundUnit(length, fault=misfit(str(error)))
    except Unreadable as error:
        return FoundUnit(length, fault=error)


def _scaled(unit: Unit, power: int) -> Unit:
    return replace(unit, text=f"× 10^{power} {unit.text}".strip(), factor=unit.factor * 10.0**power)
