"""What the grader sends to the students' process, as JSON."""

from typing import TypedDict

# Why a statement is left out of the next attempt. Each completes "The code ...".
TIMED_OUT = "ran out of time"
CRASHED = "crashed or ended Python"
OUT_OF_MEMORY = "ran out of memory"

POSITION = b"@"  # starts a line of the journal that names the statement or function call under way


class Settings(TypedDict):
    packages: list[str]
    readable: list[str]
    listings: dict[str, list[str]]
    answer_cell: str
    memory: int  # in bytes, on top of what the warm interpreter has taken


class Step(TypedDict):
    number: int
    label: str  # as the student sees it, such as "cell In [5]"
    count: int  # its number in Out[n]
    source: str
    was_run: bool  # by the student
    worked: bool  # to its end, as far as the saved outputs show
    saved_error: str  # what it raised then, as "Name: message"
    opens_exercise: bool
    was_text: bool  # its answers yield to those of code cells
    tentative: bool  # it may be prose such as "Q = 5", so it only supplies names that are missing
    assign: dict[str, float]  # givens to set first
    fallback: dict[str, float]  # givens to use where a name is not defined


class Job(TypedDict):
    steps: list[Step]
    parts: list[str]
    functions: list[str]
    curves: dict[str, tuple[float, float]]
    files: dict[str, str]  # by path, in Base64
    timeout: float
    seconds_left: float
    skip: dict[str, str]  # by position: how it ended an earlier attempt
