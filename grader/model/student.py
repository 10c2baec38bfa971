"""A member of the class."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    email: str = ""
    # What a learning platform calls this student in file names and grade sheets, where known.
    canvas_id: str = ""
    moodle_id: str = ""
    login: str = ""
