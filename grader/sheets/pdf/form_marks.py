"""What a worksheet's form says about itself, for the code that writes it and the code that reads it back."""

import hashlib
from collections.abc import Iterable

CODE_FIELD = "radgrader-sheet"  # no exercise has a hyphen in its name
CODE_ENTRY = "/RadgraderSheet"
PAGES_ENTRY = "/RadgraderPages"


def pages_digest(contents: Iterable[bytes]) -> str:
    """Tells whether something was put on the pages themselves since they were handed out."""
    digest = hashlib.sha256()
    for content in contents:
        digest.update(content.strip() + b"\0")
    return digest.hexdigest()[:16]
