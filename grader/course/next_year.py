"""Starting a course from an earlier one: the same assignments, with new secrets and no students."""

import secrets
import shutil
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.assignment.building.creation import seen_from
from grader.assignment.folder import COURSE_SETTINGS, SETTINGS, is_course
from grader.assignment.record.database import Record
from grader.assignment.roster.class_list import ClassList
from grader.assignment.settings.schema import Settings, read_settings
from grader.course.creation import check_place, new_course
from grader.course.folder import assignments_in
from grader.course.settings import read_course_settings
from grader.course.toml_files import edited
from grader.errors import RadgraderError
from grader.files.atomic import move
from grader.sheets.images.picture_paths import SUFFIXES

_MADE_BY_US = ("submissions", "handouts", "solutions", "feedback", "exports", "backups", "print.pdf")


def start_from(earlier: Path, folder: Path, class_list: ClassList | None, title: str = "") -> list[str]:
    """Returns notices. The folder appears whole, or not at all."""
    if not is_course(earlier):
        raise RadgraderError(f"{earlier} is not a course: it has no {COURSE_SETTINGS}.")
    check_place(folder)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise RadgraderError(f"{folder} is not empty. Name a new folder.")
    names, notices = assignments_in(earlier), list[str]()
    read_course_settings(earlier, names)
    folder.resolve().parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".radgrader-", dir=folder.resolve().parent) as scratch:
        draft = Path(scratch) / folder.resolve().name
        new_course(draft, class_list)
        shutil.copyfile(earlier / COURSE_SETTINGS, draft / COURSE_SETTINGS)
        with edited(draft / COURSE_SETTINGS, lambda trial: read_course_settings(trial, names)) as document:
            document.pop("excused", None)
            document.update({"title": title} if title else {})
        for name in names:
            notices += _copy_assignment(earlier.resolve(), name, draft, folder.resolve())
        if folder.exists():
            folder.rmdir()
        move(draft, folder)
    return [*notices, "Deadlines and times of opening were left out. Set them before you build."]


def _copy_assignment(earlier: Path, name: str, draft: Path, final: Path) -> Iterator[str]:
    old, new, settings = earlier / name, draft / name, read_settings(earlier / name)
    (new / "submissions").mkdir(parents=True, exist_ok=True)
    for path in _own_material(old, settings):
        if path.is_relative_to(earlier):
            (copy := draft / path.relative_to(earlier)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
    Record(new, may_be_new=True).close()
    shutil.copyfile(old / SETTINGS, new / SETTINGS)
    with edited(new / SETTINGS, read_settings) as document:
        document["secret"] = secrets.token_hex(16)
        for key in ("due", "extensions", "teams"):
            document.pop(key, None)
        if isinstance(settings.portal.open, datetime) or (settings.exam and settings.portal.open):
            document["portal"]["open"] = False
            yield f"{name}: it is hidden from students until you set `open`."
        if settings.exercise_folder:
            own = (old / settings.exercise_folder).resolve()
            own = final / own.relative_to(earlier) if own.is_relative_to(earlier) else own
            document["exercise_folder"] = seen_from(final / name, own)
    for what in ("feedback", "solutions"):
        if getattr(settings.portal, what) == "immediately":
            yield f'{name}: {what} = "immediately" is kept. Change it if that was only to release it.'


def _own_material(folder: Path, settings: Settings) -> Iterator[Path]:
    """Templates, exercises and pictures. A picture must be named, so that no student's file comes."""
    yield from (path for path in (folder / "templates").rglob("*") if path.is_file())
    places, texts = [folder], [settings.source]
    if settings.exercise_folder:
        places.append(own := (folder / settings.exercise_folder).resolve())
        is_its_own = own != folder and own != folder.parent
        modules = own.rglob("*") if is_its_own else own.glob("*.py")
        files = [path for path in modules if path.is_file() and "__pycache__" not in path.parts]
        texts += [path.read_text("utf-8", "replace") for path in files if path.suffix == ".py"]
        yield from files
    texts += [path.read_text("utf-8", "replace") for path in (folder / "templates").rglob("*.j2")]
    for place in places:
        for path in (each for each in place.rglob("*") if each.suffix.lower() in SUFFIXES and each.is_file()):
            is_ours = any(part in _MADE_BY_US for part in path.relative_to(place).parts)
            if not is_ours and any(path.name in text for text in texts):
                yield path
