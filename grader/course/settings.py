"""course.toml: how the assignments add up. docs/reference/settings.md lists every key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from grader.assignment.folder import COURSE_SETTINGS
from grader.assignment.settings.schema import read_toml
from grader.assignment.settings.toml_table import Table
from grader.errors import RadgraderError
from grader.suggestions import nearest

COURSE_FORMAT = 1

_TOP_KEYS = ("format", "title", "pass_mark", "weights", "category", "excused")
_HOMES = dict.fromkeys(("title", "pass_mark"), "above the first [section]")


@dataclass(frozen=True)
class Category:
    """Assignments that count equally, and together have one weight."""

    name: str
    assignments: tuple[str, ...]
    weight: float
    best: int = 0  # how many of them count; 0 for all


@dataclass(frozen=True)
class CourseSettings:
    title: str
    pass_mark: float
    categories: tuple[Category, ...]  # each assignment is in exactly one
    excused: Mapping[str, tuple[str, ...]]  # by student
    notices: tuple[str, ...] = ()


def read_course_settings(folder: Path, names: Sequence[str]) -> CourseSettings:
    """`names` are those of the course's assignments."""
    path = folder / COURSE_SETTINGS
    top = Table(read_toml(path, COURSE_FORMAT), str(path), _TOP_KEYS, _HOMES)
    top.whole("format", COURSE_FORMAT, 1)
    weights, excused = top.table("weights"), top.table("excused")
    stated = top.content.get("category", [])
    named = [_category(each, top, names) for each in (stated if isinstance(stated, list) else [stated])]
    taken = [name for category in named for name in category.assignments]
    if twice := next((name for name in taken if taken.count(name) > 1 or name in weights.content), None):
        raise RadgraderError(
            f"{path}: {twice} may be in one category or in [weights], but not in two places."
        )
    single = [Category(name, (name,), weights.number(name, 1)) for name in names if name not in taken]
    away = {student: _names(excused, student) for student in excused.content}
    # Not an error, since the weights of a term are often set before its assignments exist.
    unknown = [name for own in (weights.content, *away.values()) for name in own if name not in names]
    notices = [f"There is no assignment {n!r}. {nearest(n, names)}".strip() for n in dict.fromkeys(unknown)]
    notices += [f"No assignment is in the category {each.name}." for each in named if not each.assignments]
    return CourseSettings(
        title=top.text("title") or folder.resolve().name,
        pass_mark=top.number("pass_mark", 0.5, 0, 1),
        categories=(*named, *single),
        excused=away,
        notices=tuple(f"{COURSE_SETTINGS}: {notice}" for notice in notices),
    )


def _category(content: Any, top: Table, names: Sequence[str]) -> Category:
    table = Table(content, f"{top.where}, [[category]]", ("name", "assignments", "weight", "best"), _HOMES)
    patterns = _names(table, "assignments") or table.refuse("assignments", 'a list such as ["week*"]')
    own = tuple(name for name in names if any(name == p or fnmatchcase(name, p) for p in patterns))
    best = table.whole("best", 1, 1) if "best" in table.content else 0
    weight = table.number("weight", min(best or len(own), len(own)))
    return Category(table.text("name") or ", ".join(patterns), own, weight, best)


def _names(table: Table, key: str) -> tuple[str, ...]:
    return (table.text(key).strip(),) if isinstance(table.content.get(key), str) else table.names(key)
