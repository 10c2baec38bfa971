"""A class list that is no platform's sheet: finding its headings, if it has any, and its students."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from grader.assignment.roster import contents
from grader.assignment.roster.columns import find_columns, heading_key, is_about_another
from grader.assignment.roster.platform_sheets import HEADER_WITHIN, cell, plain_id
from grader.errors import RadgraderError
from grader.files.spreadsheets.tables import Rows
from grader.model.student import Student

_ID_FIELDS = ("id", "login", "email", "canvas_id", "moodle_id")  # the first that the list has gives the ids
_SAID = {"first": "first name", "middle": "middle name", "last": "last name", "email": "e-mail"}
_FOOTER = re.compile(
    r"#.*|(total|count|sum|generated|exported|printed|page|end of|source|notes?)\b.*"
    r"|\d+ (students|rows|records)\b.*",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    students: dict[int, Student]  # by index of row
    columns: list[str]  # what was read from where, in words
    unused: list[str] = field(default_factory=list)


def with_id_headings(rows: Rows, path: Path) -> Table | None:
    found = [(top, find_columns(row)) for top, row in enumerate(rows[:HEADER_WITHIN])]
    headers = [(top, at) for top, at in found if any(name in at for name in _ID_FIELDS)]
    # The row with most headings, since a title block may hold a line such as "Email:, lecturer@...".
    return _below(rows, *max(headers, key=lambda each: len(each[1])), path) if headers else None


def by_contents(rows: Rows, path: Path) -> Table | None:
    """A list of names or addresses alone, or one whose headings are missing or unknown."""
    if addresses := contents.address_list(rows):
        table = _below(addresses, 0, {"name": 0, "email": 1}, path)
        return table and Table(table.students, ["id and e-mail from the addresses"])
    for top, row in enumerate(rows[:HEADER_WITHIN]):
        if (at := find_columns(row)).keys() - {"group"}:
            return _below(rows, top, at, path)
    start = _start_of_table(rows)
    at = contents.guess_columns([row for row in rows[start + 1 :] if any(row)] or rows[start:], {})
    if not at or (list(at) == ["id"] and sum(map(bool, rows[start])) > 1):
        return None
    return _below(rows, start, at, path, has_heading=_is_heading(rows, start, at))


def _start_of_table(rows: Rows) -> int:
    """Below any title, which fills one cell."""
    widths = [sum(bool(text.strip()) for text in row) for row in rows]
    least = 2 if 2 * sum(width > 1 for width in widths) > sum(map(bool, widths)) else 1
    return next((at for at, width in enumerate(widths) if width >= least), 0)


def _is_heading(rows: Rows, top: int, at: dict[str, int]) -> bool:
    first, tests = rows[top], {"id": contents.is_id, "email": contents.is_address}
    if typed := [test(cell(first, at[name])) for name, test in tests.items() if name in at]:
        return not any(typed)
    names = [text for row in rows[top:] if (text := cell(row, min(at.values())))] or [""]
    is_one_word_above_whole_names = (
        " " not in names[0] and len(names) > 2 and all(" " in n for n in names[1:])
    )
    return is_one_word_above_whole_names or not contents.is_name(names[0])


def _below(rows: Rows, top: int, at: dict[str, int], path: Path, *, has_heading: bool = True) -> Table | None:
    header = rows[top] if has_heading else []
    body = {index: row for index, row in enumerate(rows) if index >= top and row != header and any(row)}
    barred = [index for index, heading in enumerate(header) if is_about_another(heading)]
    at = at | contents.guess_columns(list(body.values()), at, barred)
    filled = [name for name in _ID_FIELDS if any(cell(row, at.get(name)) for row in body.values())]
    is_by_name = not at.keys() & {"id", "login", "email"} and not filled
    id_at = at[filled[0]] if filled else None
    all_numbers = all(re.fullmatch(r"(\d+\.0)?", cell(row, id_at)) for row in body.values())
    students = {}
    for index, row in body.items():
        name = _name(row, header, at)
        student = Student(
            name if is_by_name else plain_id(cell(row, id_at)) if all_numbers else cell(row, id_at),
            name,
            **{
                each: cell(row, at.get(each))
                for each in ("email", "canvas_id", "moodle_id", "login", "group")
            },
        )
        if not any((vars(student) | {"group": ""}).values()) or _is_remark(row, student):
            continue
        beyond = "".join(row[len(header) :]) if header else ""
        if ("@" in beyond and at.get("email", len(header)) < len(header)) or (beyond and is_by_name):
            raise RadgraderError(
                f"{path}, row {index + 1} has more cells than there are headings. "
                'Write a name that holds a comma in quotation marks: "Doe, Jane".'
            )
        students[index] = student
    return Table(students, *_described(header, body, at, filled[0] if filled else "name"))


def _described(
    header: list[str], body: dict[int, list[str]], at: dict[str, int], id_field: str
) -> tuple[list[str], list[str]]:
    def place(index: int) -> str:
        return f'"{cell(header, index)}"' if cell(header, index) else f"column {index + 1}"

    used = [
        f"{_SAID.get(name, name.replace('_', ' '))} from {place(at[name])}"
        for name in sorted(at, key=at.__getitem__)
    ]
    if id_field != "id":
        used.append(f"the {_SAID.get(id_field, id_field.replace('_', ' '))} serves as the id")
    written = {index for row in body.values() for index, text in enumerate(row) if text.strip()}
    return used, [place(index) for index in sorted(written - set(at.values()))]


def _name(row: list[str], header: list[str], at: dict[str, int]) -> str:
    whole, first, middle, last = (cell(row, at.get(field)) for field in ("name", "first", "middle", "last"))
    # Beside a first name alone, as in "Name;Vorname", the name is the family name.
    if (
        "last" not in at
        and heading_key(cell(header, at.get("name"))) in ("name", "naam")
        and first not in whole.split()
    ):
        whole, last = "", whole
    elif last and not first and last not in whole:
        whole, first = "", whole
    return whole or " ".join(filter(None, (first, middle, last)))


def _is_remark(row: list[str], student: Student) -> bool:
    """A comment, a total or a ruled line."""
    texts = [text.strip() for text in row if text.strip()]
    if all(re.fullmatch("[-=_:` ]{3,}", text) for text in texts) or texts[0].startswith("# "):
        return True
    rest_is_numbers = all(re.fullmatch(r"[\d., ]+", text) for text in texts[1:])
    is_sentence = " " in texts[0] or texts[0].lower().rstrip(":") in ("total", "count")
    return not student.email and rest_is_numbers and is_sentence and bool(_FOOTER.fullmatch(texts[0]))
