"""A class uploads to the eight assignments of a course at once, and the server is killed on the way.

Run it as `python -m benchmarks.portal_load`. It fails if an acknowledged upload is lost, or if a
total differs from that of `radgrader grade` on the same files.
"""

import argparse
import csv
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPResponse
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from grader.assignment.building.creation import DEFAULT_EXERCISES, new_assignment
from grader.assignment.building.issuing import issued_sheets
from grader.assignment.grading.pipeline import grade
from grader.assignment.record.attempts import content_hash
from grader.assignment.record.database import Record
from grader.assignment.roster.class_list import ClassList
from grader.course.creation import new_course
from grader.course.folder import Course, assignments_in
from grader.demo.filling import answer_code, fill_notebook, form_entries
from grader.model.key import answer_data
from grader.model.student import Student
from grader.portal.links import export_links
from grader.sheets.notebook import notebook_bytes
from grader.sheets.pdf.form_filling import fill_form
from grader.sheets.templating import Templates
from grader.sheets.worksheet import worksheet_pdf
from grader.workers.progress import silent

ASSIGNMENTS = 8
PDF_EVERY = 10
RETRY_SECONDS = 0.5
PATIENCE_SECONDS = 600


@dataclass
class Upload:
    assignment: str
    student: str
    name: str
    content: bytes
    link: str = ""
    acknowledged: float = 0  # when
    seconds: float = 0  # that the request which was acknowledged took
    retries: int = 0


class Server:
    def __init__(self, folder: Path, port: int = 0) -> None:
        command = [sys.executable, "-m", "grader", "serve", str(folder), "--port", str(port)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8")
        assert self.process.stdout
        self.port = int(self.process.stdout.readline().rpartition(":")[2])

    def kill(self) -> None:
        self.process.kill()
        self.process.communicate()


def prepare(folder: Path, students: int, assignments: int, exercises: Sequence[str]) -> list[Upload]:
    """Everyone has a sheet in every assignment, and hands one of them in."""
    new_course(folder, ClassList([Student(f"s{n:04}", f"Sample Student {n}") for n in range(students)]))
    uploads = []
    for week in range(assignments):
        own = new_assignment(
            folder / f"week{week + 1}", None, exercises, secret=f"the benchmark's secret {week}"
        )
        uploads += filled_in(own, range(week, students, assignments))
    return sorted(uploads, key=lambda upload: upload.student)


def filled_in(folder: Path, places: range) -> list[Upload]:
    """Each student leaves other parts out, so that a mix-up of students would show in the totals."""
    uploads, templates = [], Templates()
    for n, sheet in ((n, sheet) for n, sheet in enumerate(issued_sheets(folder, silent)) if n in places):
        fill = form_entries if n % PDF_EVERY == 1 else answer_code
        entries: dict[str, str] = {}
        for question in sheet.questions:
            kept = (part for i, part in enumerate(question.parts, 1) if i % (2 + n % 7))
            entries |= fill(question, {question.key(part.name): answer_data(question, part) for part in kept})
        if fill is form_entries:
            ending, content = "pdf", fill_form(worksheet_pdf(sheet, templates), entries)
        else:
            ending, content = "ipynb", fill_notebook(notebook_bytes(sheet, templates), entries, saved=entries)
        uploads.append(Upload(folder.name, sheet.student.id, f"{sheet.student.id}.{ending}", content))
    return uploads


def hand_in(upload: Upload, port: int) -> None:
    """From the link by way of the home page, as a browser does. Never again once it is acknowledged."""
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    headers: dict[str, str] = {}

    def ask(path: str, status: int, body: bytes | None = None) -> tuple[HTTPResponse, str]:
        connection.request("POST" if body else "GET", path, body, headers)
        response = connection.getresponse()
        text = response.read().decode()
        if response.status != status:
            raise RuntimeError(f"{upload.student} got status {response.status}: {text}")
        return response, text

    give_up = time.monotonic() + PATIENCE_SECONDS
    while not upload.acknowledged and time.monotonic() < give_up:
        try:
            headers["Cookie"] = ask(upload.link, 303)[0].headers["Set-Cookie"].partition(";")[0]
            ask("/", 200)
            token = re.findall(r'name="form_token" value="(\w+)"', ask(f"/{upload.assignment}/", 200)[1])[0]
            file = FileStorage(BytesIO(upload.content), upload.name)
            boundary, body = encode_multipart({"form_token": token, "file": file})
            headers["Content-Type"] = f"multipart/form-data; boundary={boundary}"
            began = time.monotonic()
            receipt = ask(f"/{upload.assignment}/upload", 303, body)[0].headers["Location"]
            upload.acknowledged = time.monotonic()
            upload.seconds = upload.acknowledged - began
            ask(receipt, 200)
        except (OSError, HTTPException):
            upload.retries += not upload.acknowledged
            time.sleep(RETRY_SECONDS)
        finally:
            connection.close()


def rows_in(folder: Path, query: str) -> Iterator[tuple[Any, ...]]:
    """Of every assignment, each after that one's name."""
    for name in assignments_in(folder):
        with closing(Record(folder / name)) as record:
            yield from ((name, *row) for row in record.rows(query))


def lost(folder: Path, uploads: list[Upload]) -> int:
    rows = rows_in(folder, "SELECT student, content FROM attempts JOIN files USING (hash)")
    kept = {(name, student, content_hash(content)) for name, student, content in rows}
    return sum(
        (u.assignment, u.student, content_hash(u.content)) not in kept for u in uploads if u.acknowledged
    )


def totals(folder: Path) -> set[tuple[Any, ...]]:
    columns = "student, json_extract(result, '$.score') AS score, json_extract(result, '$.max')"
    return set(rows_in(folder, f"SELECT {columns} FROM results WHERE score IS NOT NULL"))


def measure(
    scratch: Path,
    students: int,
    seconds: float,
    exercises: Sequence[str] = DEFAULT_EXERCISES,
    assignments: int = ASSIGNMENTS,
) -> dict[str, float]:
    """The uploads start evenly over `seconds`. The kill comes as half of them are acknowledged."""
    folder, twin = scratch / "served", scratch / "graded"
    uploads = prepare(folder, students, assignments, exercises)
    shutil.copytree(folder, twin)
    with Course(folder) as course:
        export_links(course, scratch / "links.csv", "http://127.0.0.1", [])
    with (scratch / "links.csv").open(encoding="utf-8-sig", newline="") as file:
        for upload, row in zip(uploads, csv.DictReader(file), strict=True):
            upload.link = urlsplit(row["link"]).path
            (twin / upload.assignment / "submissions" / upload.name).write_bytes(upload.content)
    server, half_way = Server(folder), threading.Event()
    port, began = server.port, time.monotonic()

    def student(place: int) -> None:
        time.sleep(max(0, began + seconds * place / students - time.monotonic()))
        try:
            hand_in(uploads[place], port)
        finally:
            if place == students // 2:
                half_way.set()

    try:
        with ThreadPoolExecutor(students) as pool:
            finished = pool.map(student, range(students))
            half_way.wait()
            server.kill()
            killed = time.monotonic()
            queued = len(list(rows_in(folder, "SELECT 1 FROM attempts WHERE how = ''")))
            server = Server(folder, port)
            down = time.monotonic() - killed
            list(finished)
        while len(totals(folder)) < students and time.monotonic() < began + PATIENCE_SECONDS:
            time.sleep(RETRY_SECONDS)
        graded = time.monotonic() - began
    finally:
        server.kill()
    for name in assignments_in(twin):
        grade(twin / name)
    served, expected, waits = totals(folder), totals(twin), sorted(upload.seconds for upload in uploads)
    return {
        "students": students,
        "assignments": assignments,
        "mean upload, kB": statistics.mean(len(upload.content) for upload in uploads) / 1000,
        "acknowledged": sum(bool(upload.acknowledged) for upload in uploads),
        "last acknowledged after, s": max(upload.acknowledged for upload in uploads) - began,
        "median wait for an acknowledgement, ms": 1000 * statistics.median(waits),
        "95th percentile, ms": 1000 * waits[int(0.95 * students)],
        "longest, ms": 1000 * waits[-1],
        "notebooks in the queue at the kill": queued,
        "server down for, s": down,
        "students who had to try again": sum(upload.retries > 0 for upload in uploads),
        "all graded after, s": graded,
        "acknowledged but lost": lost(folder, uploads),
        "totals equal to grade's": len(served & expected),
    }


def main(argv: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=50, help="over which the uploads start")
    parser.add_argument("--assignments", type=int, default=ASSIGNMENTS)
    arguments = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as scratch:
        figures = measure(
            Path(scratch), arguments.students, arguments.seconds, assignments=arguments.assignments
        )
    for name, value in figures.items():
        print(f"{name:40} {round(value, 1):8g}")
    complete = figures["acknowledged"] == figures["totals equal to grade's"] == arguments.students
    if figures["acknowledged but lost"] or not complete:
        raise SystemExit("Uploads were lost, or totals differ.")


if __name__ == "__main__":
    main(sys.argv[1:])
