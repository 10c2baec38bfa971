"""assignment.toml. docs/reference/settings.md lists every key."""

import tomllib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from grader.assignment.settings.adaptations import EXERCISE_KEYS, read_adaptation, read_notation
from grader.assignment.settings.deadline import Deadline, read_deadline, read_opening
from grader.assignment.settings.toml_table import Table
from grader.errors import RadgraderError
from grader.files.text import decode_text, refuse_other_code_pages
from grader.model.adapting.adaptation import UNCHANGED, Adaptation, Notation
from grader.suggestions import nearest

FILE_NAME = "assignment.toml"
SETTINGS_FORMAT = 1
MAX_BYTES = 2**20
MIN_SECRET_LENGTH = 16
ALL_PARTS = ""  # the key of a value that is given for a whole exercise

_TOP_KEYS = (
    *("format", "secret", "title", "course", "instructions", "logo", "paper", "due", "timezone"),
    *("exercises", "exercise_folder", "pool", "exercise", "marking", "portal", "exam", "extensions"),
    *("groups", "teams", "notation", "symbols", "words"),
)
_SECTIONS = {
    "marking": ("follow_through", "slip_credit", "show_answers", "late_penalty", "notebooks"),
    "portal": ("open", "attempts", "accept_late", "feedback", "solutions"),
}
_HOMES = dict.fromkeys(_TOP_KEYS, "above the first [section]") | {
    key: f"under [{section}]" for section, keys in _SECTIONS.items() for key in keys
}


@dataclass(frozen=True)
class Pool:
    exercises: tuple[str, ...]
    pick: int
    points: float | None  # for each of its exercises


@dataclass(frozen=True)
class ExerciseSettings:
    parts: tuple[str, ...] = ()  # empty for all
    points: Mapping[str, float] = field(default_factory=dict)
    tolerance: Mapping[str, float] = field(default_factory=dict)
    adaptation: Adaptation = UNCHANGED


@dataclass(frozen=True)
class PortalSettings:
    attempts: int  # 0 for no limit
    accept_late: bool
    feedback: Literal["after due", "immediately", "never"]
    solutions: Literal["never", "after due", "immediately"]
    open: bool | datetime | None = None  # whether students see it, or from when; None if that is not said


@dataclass(frozen=True, eq=False)
class Settings:
    folder: Path
    source: str
    secret: str
    title: str
    course: str
    instructions: str
    logo: str
    paper: Literal["a4", "letter"]
    deadline: Deadline
    exercises: tuple[str, ...]
    pools: tuple[Pool, ...]
    exercise_folder: str
    notation: Notation
    by_exercise: Mapping[str, ExerciseSettings]
    follow_through: float
    slip_credit: float  # the share of a part's points for a single located slip
    show_answers: bool
    late_penalty: float
    notebooks: Literal["best", "run"]  # whether a saved answer may count beside that of the run
    portal: PortalSettings
    exam: dict[str, str] | None  # its duration and aids
    groups: bool = False  # whether each group of the class list shares one sheet
    teams: Mapping[str, str] = field(default_factory=dict)  # by student, a group in place of the list's

    @property
    def all_exercises(self) -> tuple[str, ...]:
        return (*self.exercises, *(name for pool in self.pools for name in pool.exercises))

    def adaptation_of(self, name: str) -> Adaptation:
        return self.by_exercise[name].adaptation if name in self.by_exercise else Adaptation(self.notation)


def read_settings(folder: Path) -> Settings:
    path = folder / FILE_NAME
    if not path.is_file():
        raise RadgraderError(
            f"{folder} is not an assignment: it has no {FILE_NAME}. `radgrader new` starts one."
        )
    content = read_toml(path, SETTINGS_FORMAT, source := settings_text(path))
    settings = _settings(Table(content, str(path), _TOP_KEYS, _HOMES), source, folder)
    _check_names(settings, path)
    return settings


def read_toml(path: Path, latest_format: int, source: str | None = None) -> dict[str, Any]:
    """`source` is the file's text, if it has been read."""
    source = settings_text(path) if source is None else source
    try:
        content = tomllib.loads(source)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise RadgraderError(
            f"{path} is not valid TOML: {error}.{_syntax_hint(source, str(error))}"
        ) from error
    if isinstance(version := content.get("format"), int) and version > latest_format:
        raise RadgraderError(f"{path} has format {version}, from a later radgrader. Upgrade to open it.")
    return content


def settings_text(path: Path) -> str:
    if path.stat().st_size > MAX_BYTES:
        raise RadgraderError(f"{path} is larger than {MAX_BYTES // 2**20} MiB.")
    refuse_other_code_pages(data := path.read_bytes(), str(path))
    return decode_text(data).replace("\u00a0", " ")  # as pasted from a web page


def _syntax_hint(source: str, error: str) -> str:
    if "\\" in error or "hex value" in error:
        return " Put text with backslashes in 'single quotes'."
    if any(sign in source for sign in "“”„‘’"):
        return " If a word processor made curly quotes, type plain ones."
    return " Text needs quotes, and a time needs its seconds."


def _settings(top: Table, source: str, folder: Path) -> Settings:
    top.whole("format", SETTINGS_FORMAT, 1)
    if len(top.text("secret")) < MIN_SECRET_LENGTH:
        raise RadgraderError(
            f"{top.where}: secret should be random text of {MIN_SECRET_LENGTH} characters or more."
        )
    marking, portal = (top.table(section, keys) for section, keys in _SECTIONS.items())
    pools, exercises, teams = top.content.get("pool", []), top.table("exercise"), top.table("teams")
    notation = read_notation(top)
    return Settings(
        folder=folder,
        source=source,
        secret=top.text("secret"),
        title=top.text("title", "Problem set"),
        course=top.text("course"),
        instructions=top.text("instructions"),
        logo=top.text("logo"),
        paper=top.one_of("paper", ("a4", "letter")),
        deadline=read_deadline(top),
        exercises=top.names("exercises"),
        pools=tuple(_pool(pool, top) for pool in (pools if isinstance(pools, list) else [pools])),
        exercise_folder=top.text("exercise_folder"),
        notation=notation,
        by_exercise={name: _exercise(exercises, name, top, notation) for name in exercises.content},
        follow_through=marking.number("follow_through", 1, 0, 1),
        slip_credit=marking.number("slip_credit", 0, 0, 1),
        show_answers=marking.flag("show_answers", False),
        late_penalty=marking.number("late_penalty", 0, 0, 1),
        notebooks=marking.one_of("notebooks", ("best", "run")),
        portal=PortalSettings(
            attempts=portal.whole("attempts", 0),
            accept_late=portal.flag("accept_late", True),
            feedback=portal.one_of("feedback", ("after due", "immediately", "never")),
            solutions=portal.one_of("solutions", ("never", "after due", "immediately")),
            open=read_opening(top, portal),
        ),
        exam=_exam(top.table("exam", ("duration", "aids"))) if "exam" in top.content else None,
        groups=top.flag("groups", False),
        teams={student: teams.text(student) for student in teams.content},
    )


def _exam(table: Table) -> dict[str, str]:
    in_minutes = isinstance(table.content.get("duration"), int)
    duration = f"{table.whole('duration', 1, 1)} minutes" if in_minutes else table.text("duration")
    return {"duration": duration, "aids": table.text("aids")}


def _pool(content: Any, top: Table) -> Pool:
    pool = Table(content, f"{top.where}, [[pool]]", ("exercises", "pick", "points"))
    exercises = pool.names("exercises") or pool.refuse("exercises", "a list of exercises")
    points = pool.number("points", 1, 0.01) if "points" in pool.content else None
    return Pool(exercises, pool.whole("pick", 1, 1, len(exercises)), points)


def _exercise(exercises: Table, name: str, top: Table, notation: Notation) -> ExerciseSettings:
    table = Table(
        exercises.content[name],
        f"{top.where}, [exercise.{name}]",
        ("parts", "points", "tolerance", *EXERCISE_KEYS),
        _HOMES,
    )
    if "parts" in table.content and not table.names("parts"):
        table.refuse("parts", "a list of one part or more")
    return ExerciseSettings(
        table.names("parts"),
        _by_part(table, "points", 0.01, 1e6),
        _by_part(table, "tolerance", 1e-6, 0.5),
        read_adaptation(table, notation),
    )


def _by_part(table: Table, key: str, low: float, high: float) -> dict[str, float]:
    """One number for the exercise, or a table with a number for each part named."""
    if not isinstance(table.content.get(key, {}), dict):
        return {ALL_PARTS: table.number(key, low, low, high)}
    parts = table.table(key)
    return {part: parts.number(part, low, low, high) for part in parts.content}


def _check_names(settings: Settings, path: Path) -> None:
    names = settings.all_exercises
    if not names:
        raise RadgraderError(f'{path} names no exercise. Add a line such as exercises = ["cupola"].')
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise RadgraderError(f"{path} names the exercise {name!r} twice.")
    for name in settings.by_exercise:
        if name not in names:
            raise RadgraderError(
                f"{path}: [exercise.{name}] is not among its exercises. {nearest(name, names)}".strip()
            )
