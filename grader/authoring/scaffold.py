"""A working exercise module for an author to edit."""

import re
from pathlib import Path

from grader.errors import RadgraderError
from grader.sheets.templating import Templates

MAX_NAME_LENGTH = 40
_DEVICE_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def write_scaffold(path: Path) -> Path:
    """Write an exercise named after the file, and return the file. A missing ".py" is added."""
    name = path.name.removesuffix(".py")
    if not re.fullmatch(rf"[A-Za-z]\w{{0,{MAX_NAME_LENGTH - 1}}}", name, re.ASCII):
        raise RadgraderError(
            f"{path.name!r} cannot name an exercise. Use up to {MAX_NAME_LENGTH} letters from A to Z, digits "
            "and underscores, starting with a letter, as in heat_pump.py."
        )
    if _DEVICE_ON_WINDOWS.fullmatch(name):
        raise RadgraderError(f"Windows cannot hold a file called {name}. Choose another name.")
    path = path.with_name(f"{name}.py")
    source = Templates().render("scaffold.py.j2", name=name)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write(source)
    except OSError as error:
        if path.exists():
            raise RadgraderError(f"{path} exists already, and is left as it is.") from error
        raise RadgraderError(f"Cannot write {path}: {error.strerror}.") from error
    return path
