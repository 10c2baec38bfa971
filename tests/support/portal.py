"""A small class behind the portal, with clients that act as its students and its instructor."""

import csv
import html
import io
import json
import re
import threading
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

from grader.assignment.building.creation import new_assignment
from grader.assignment.building.issuing import key
from grader.assignment.folder import Assignment
from grader.assignment.grading.running import Running
from grader.assignment.record.members import find_member
from grader.assignment.record.results import result_of
from grader.demo.filling import fill_notebook
from grader.portal.app import create_app, open_site
from grader.portal.links import SECRET_FILE, export_links
from grader.portal.server import listen

SECRET = "a secret for the portal's tests"
ROSTER = "id,name,email\nann,Ann Sample,ann@example.org\nbo/2,Bo <b>Sample</b>,bo@example.org\n"


def in_hours(hours):
    return (datetime.now(UTC) + timedelta(hours=hours)).isoformat(timespec="seconds")


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", response.text)).split())


@contextmanager
def listening(app):
    """The address of a real server on loopback."""
    server, address = listen(app, "127.0.0.1", 0, behind_proxy=False)
    threading.Thread(target=server.run, daemon=True).start()
    try:
        yield address
    finally:
        server.task_dispatcher.shutdown()
        with suppress(OSError):  # its loop may wake for another reason, and close the trigger first
            server.trigger.pull_trigger(server.close)


class Classroom:
    """Sheets are issued but not built, so the portal renders the handouts."""

    def __init__(self, tmp_path, exercises=("cupola",), **settings):
        self.folder, self.exercises = tmp_path / "week1", exercises
        (tmp_path / "class.csv").write_text(ROSTER, encoding="utf-8")
        new_assignment(self.folder, tmp_path / "class.csv", exercises, secret=SECRET)
        self.configure(**settings)
        self.key = key(self.folder)
        self.links = self.export_links()

    def configure(self, due=None, extensions=None, marking=None, extra="", **portal):
        lines = [f"secret = {json.dumps(SECRET)}", f"exercises = {json.dumps(self.exercises)}", extra]
        lines += ['title = "Sample problem set"', f"due = {in_hours(due)}" if due is not None else ""]
        personal = {student: in_hours(hours) for student, hours in (extensions or {}).items()}
        for name, table in {"portal": portal, "marking": marking or {}, "extensions": personal}.items():
            lines += [f"[{name}]", *(f"{json.dumps(k)} = {json.dumps(v)}" for k, v in table.items())]
        (self.folder / "assignment.toml").write_text("\n".join(lines), encoding="utf-8")

    def export_links(self, *revoke):
        out = self.folder / "links.csv"
        with Assignment(self.folder) as assignment:
            export_links(assignment, out, "http://127.0.0.1", list(revoke))
        rows = csv.DictReader(io.StringIO(out.read_text(encoding="utf-8-sig")))
        return {row["id"]: urlsplit(row["link"]).path for row in rows}

    def serve(self, *, saved=True, practice=False, behind_proxy=False):
        self.site, self.notices = open_site(self.folder, Running(saved=saved), practice=practice)
        self.app, self.worker = create_app(self.site, behind_proxy=behind_proxy), self.site.course.worker
        return self

    @property
    def instructor_secret(self):
        return (self.folder / SECRET_FILE).read_text(encoding="utf-8").strip()

    def student(self, student_id="ann"):
        client = self.app.test_client()
        return Visitor(client, client.get(self.links[student_id], follow_redirects=True))

    def instructor(self):
        client, form = self.app.test_client(), {"secret": self.instructor_secret}
        return Visitor(client, client.post("/instructor/sign-in", data=form, follow_redirects=True))

    def grade_queue(self):
        while self.worker.grade_batch():
            pass
        self.worker.settle()

    def right(self, part, student_id="ann"):
        exercise, name = part.split(".")
        return self.key[student_id][exercise]["answers"][name]

    def result(self, student_id="ann"):
        with Assignment(self.folder) as assignment:
            return result_of(assignment.record, student_id)

    def code(self, student_id):
        with Assignment(self.folder) as assignment:
            return find_member(assignment.record, student_id).code

    def stored(self):
        with Assignment(self.folder) as assignment:
            return assignment.record.value("SELECT count(*) FROM attempts")


class Visitor:
    def __init__(self, client, first_page):
        self.client, self.get, self.first_page = client, client.get, first_page
        self.token = re.search(r'name="form_token" value="(\w+)"', first_page.text)[1]

    def read(self, path):
        return text_of(self.get(path))

    def post(self, path, form=None, **options):
        data = {"form_token": self.token} | (form or {})
        return self.client.post(path, data=data, follow_redirects=True, **options)

    def type_in(self, answers):
        return self.post("/sheet/hand-in", {part: str(answer) for part, answer in answers.items()})

    def upload(self, content, name="work.ipynb"):
        return self.post("/upload", {"file": (io.BytesIO(content), name)})

    def notebook(self, expressions):
        """The student's own handout, with a Python expression for each part named."""
        code = {part: f'answer("{part}", {expression})' for part, expression in expressions.items()}
        return fill_notebook(self.get("/sheet.ipynb").data, code)
