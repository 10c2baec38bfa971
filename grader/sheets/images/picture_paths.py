"""Where an author's pictures may lie, and which of them a file names. Nothing here opens a picture."""

import glob
import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from grader.errors import ExerciseError, RadgraderError
from grader.files.text import decode_text
from grader.suggestions import nearest

SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
_SETTINGS = "assignment.toml"
_ENDING = re.compile(r"\.(?:png|jpe?g|svg|pdf)\b", re.IGNORECASE)
_OPENING = re.compile(r"""["'(<]""")
_COMPUTED = re.compile(r"\{+[^{}]*\}+|^[^{]*\}+|%s|^(?=\.\w+$)")
_LONGEST_NAME = 200


def folders_of(module: Path) -> list[Path]:
    """The exercise's own folder, and the assignment's if that holds it."""
    folder = module.absolute().parent
    return [folder, *([folder.parent] if (folder.parent / _SETTINGS).is_file() else [])]


def find_picture(name: str, folders: Sequence[Path]) -> Path:
    if re.match(r"[A-Za-z][\w+.-]+:|//", name):
        raise ExerciseError(
            f"the picture {name[:60]} is not fetched. Save it in {folders[0]} and name that file"
        )
    if Path(name).suffix.lower() not in SUFFIXES:
        raise ExerciseError(f"the picture {name!r} must be a PNG, JPEG, SVG or PDF file. Save it as one")
    spellings = dict.fromkeys(each.replace("\\", "/") for each in (name, unquote(name)))
    try:
        places = [(folder / spelling).resolve() for folder in folders for spelling in spellings]
        allowed = [path for path in places if any(path.is_relative_to(f.resolve()) for f in folders)]
        if found := next((path for path in allowed if path.is_file()), None):
            return found
    except (OSError, ValueError, RuntimeError) as error:  # too long a name, a null byte, a loop of links
        raise ExerciseError(
            f"the picture {name[:60]!r} cannot be looked for. Give it another name"
        ) from error
    where = " or ".join(map(str, folders))
    if places[0] not in allowed:
        raise ExerciseError(f"the picture {name} lies outside {where}. Copy it there")
    beside = [path.name for path in allowed[0].parent.glob("*") if path.suffix.lower() in SUFFIXES]
    raise ExerciseError(
        f"there is no picture {name} in {where}. {nearest(Path(name).name, beside) or 'Put it there'}"
    )


def named_pictures(source: str, folders: Sequence[Path]) -> dict[str, Path]:
    """The pictures that a module or the settings may use, by name. "{metal}.png" stands for every PNG."""
    found = {}
    for written in _names(source):
        names = [written]
        if _COMPUTED.search(written):
            pattern = "*".join(map(glob.escape, _COMPUTED.split(written)))
            names += sorted(glob.glob(pattern, root_dir=folders[0]))  # noqa: PTH207 (it takes any pattern)
        for name in names:
            try:
                found[name] = find_picture(name, folders)
            except ExerciseError:
                continue
    return found


def pictures_of(module: Path) -> dict[str, Path]:
    try:
        return named_pictures(decode_text(module.read_bytes()), folders_of(module))
    except (OSError, RadgraderError):  # whoever loads the module says why
        return {}


def pictures_fingerprint(modules: Iterable[Path], settings: str, folder: Path) -> str:
    """Changes when a picture of these exercises or of the assignment's settings does."""
    found = [named_pictures(settings, [folder]), *map(pictures_of, modules)]
    return "".join(_digest(path, stamp(path)) for each in found for path in each.values())


def stamp(path: Path) -> tuple[int, ...]:
    state = path.stat()
    return state.st_size, state.st_mtime_ns, state.st_ctime_ns


def _names(source: str) -> Iterator[str]:
    """A name may hold brackets and spaces, so every possible start is tried."""
    for ending in _ENDING.finditer(source):
        line = source[max(0, ending.start() - _LONGEST_NAME) : ending.end()].rpartition("\n")[2]
        for opening in _OPENING.finditer(line):
            yield line[opening.end() :].strip().replace("\\\\", "/")


@lru_cache(maxsize=1024)
def _digest(path: Path, _stamp: object) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
