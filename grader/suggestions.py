"""What a mistyped name was probably meant to be."""

import difflib
from collections.abc import Iterable


def nearest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A question such as "Did you mean 'title'?", or an empty string if nothing is near."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    close = difflib.get_close_matches(typed.casefold(), folded, n=1, cutoff=cutoff)
    return f"Did you mean {folded[close[0]]!r}?" if close else ""
