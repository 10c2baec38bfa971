"""Changing a file of settings without losing a comment."""

import re
import threading
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import reduce
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from grader.assignment.settings.schema import settings_text
from grader.errors import RadgraderError
from grader.files.atomic import write_atomically

_EDITING = threading.Lock()


@contextmanager
def edited(
    path: Path, check: Callable[[Path], object], keys: Iterable[tuple[str, str]] = ()
) -> Iterator[Any]:
    """The document, to change. It is written only if `check` accepts a folder that holds the new file.

    `keys` are those that will be set, each after its table's name.
    """
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    with _EDITING:
        try:
            document = tomlkit.parse(reduce(_with_room, keys, before := settings_text(path)))
        except (TOMLKitError, tomllib.TOMLDecodeError) as error:
            raise RadgraderError(f"{path} is not valid TOML: {error}. Mend it in an editor first.") from error
        yield document
        if (after := tomlkit.dumps(document)) == before:
            return
        with TemporaryDirectory() as trial:
            (Path(trial) / path.name).write_bytes(after.encode())
            try:
                check(Path(trial))
            except RadgraderError as error:
                raise RadgraderError(str(error).replace(trial, str(path.parent))) from error
        write_atomically(path, after.encode(), durable=True, private=True)


def _with_room(source: str, place: tuple[str, str]) -> str:
    """A new key goes right below its heading. At the table's end it may lie below a heading in a comment."""
    import tomlkit

    (table, key), known = place, tomllib.loads(source).get(place[0])
    if not isinstance(known, dict) or key in known:
        return source
    line = tomlkit.dumps({key: 0})
    wider = re.sub(rf"^\[{table}\].*\n", lambda heading: heading[0] + line, source, count=1, flags=re.M)
    return wider if key in tomllib.loads(wider)[table] else source
