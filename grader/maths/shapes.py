"""Converting a formula once for all students, whose copies of it differ only in their numbers."""

import itertools
import re
from collections.abc import Callable, Sequence
from functools import lru_cache, wraps

from grader.maths.tokens import LatexError

_NUMBER = re.compile(r"(?<![\w.])(\d+\.\d+|\d{2,})(?![\w.])", re.ASCII)
# Whatever splits, groups or computes with a number spoils this one, and the formula is then converted whole.
_STAND_IN = "090807{:03}.06050"
_STOOD_IN = re.compile(r"090807(\d{3})\.06050")


def by_shape(convert: Callable[[str], str]) -> Callable[[str], str]:
    @lru_cache(maxsize=4096)
    def pattern(pieces: tuple[str, ...]) -> list[str] | None:
        """Converted text and the numbers' places, in turn."""
        places = range(len(pieces) - 1)
        try:
            found = _STOOD_IN.split(convert(_filled(pieces, [_STAND_IN.format(place) for place in places])))
        except LatexError:
            return None
        return found if sorted(map(int, found[1::2])) == list(places) else None

    @wraps(convert)
    def converted(tex: str) -> str:
        parts = _NUMBER.split(tex)
        if len(parts) == 1 or not (found := pattern(tuple(parts[::2]))):
            return convert(tex)
        return _filled(found[::2], [parts[1 + 2 * int(place)] for place in found[1::2]])

    return converted


def _filled(pieces: Sequence[str], numbers: list[str]) -> str:
    return "".join(itertools.chain.from_iterable(zip(pieces, [*numbers, ""], strict=True)))
