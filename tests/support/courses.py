"""Small assignments, and sample work for them."""

import json
import os
import sqlite3
import sys
from contextlib import closing

from grader import build, new_assignment
from grader.assignment.folder import Assignment
from grader.assignment.record.members import find_member
from grader.assignment.roster.class_list import write_roster
from grader.authoring.verification import students
from grader.cli import main
from grader.demo.filling import answer_code, fill_notebook, form_entries
from grader.model.student import Student
from grader.sheets.pdf.form_filling import fill_form

RADGRADER = [sys.executable, "-m", "grader"]
SECRET = "a secret for the tests alone"
WORDS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")


def sample_class(size):
    return [
        Student(f"s{n}", f"Sample {WORDS[(n - 1) % 9]}", f"s{n}@example.org", f"90{n}", f"70{n}", f"login{n}")
        for n in range(1, size + 1)
    ]


class Course:
    def __init__(self, folder):
        self.folder = folder

    @classmethod
    def built(cls, folder, exercises=("collector",), size=3, formats=("notebook",), settings="", **options):
        write_roster(folder / "roster.csv", sample_class(size))
        new_assignment(folder, folder / "roster.csv", exercises, **{"secret": SECRET} | options)
        course = cls(folder)
        course.append(settings)
        build(folder, formats)
        return course

    def edit(self, old, new):
        path = self.folder / "assignment.toml"
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), "utf-8")

    def append(self, settings):
        with (self.folder / "assignment.toml").open("a", encoding="utf-8") as file:
            file.write(f"\n{settings}\n")

    def sheet(self, student):
        with Assignment(self.folder) as assignment:
            return assignment.sheet(find_member(assignment.record, student))

    def notebook(self, student, changes=None, work=students.from_the_key):
        """Run and saved, with right answers except where `changes` gives a part's cell other code."""
        code = {k: v for q in self.sheet(student).questions for k, v in answer_code(q, work(q)).items()}
        code |= changes or {}
        return fill_notebook(self.handout(student), code, saved=code)

    def pdf(self, student, changes=None):
        questions = self.sheet(student).questions
        entries = {k: v for q in questions for k, v in form_entries(q, students.from_the_key(q)).items()}
        return fill_form(self.handout(student, "pdf"), entries | (changes or {}))

    def handout(self, student, ending="ipynb"):
        return (self.folder / "handouts" / f"{student}.{ending}").read_bytes()

    def hand_in(self, name, content, minute=0):
        path = self.folder / "submissions" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        os.utime(path, (1_800_000_000 + 60 * minute,) * 2)
        return path

    def text(self, name):
        return (self.folder / name).read_text("utf-8-sig")

    def rows(self, sql):
        with closing(sqlite3.connect(self.folder / "record.sqlite", timeout=30)) as connection:
            return connection.execute(sql).fetchall()


def wrong(*keys):
    return {key: f'answer("{key}", 0.0123)' for key in keys}


def scores(grades):
    return {student: result.score for student, result in grades.results()}


def run_command(capsys, *words):
    """The exit status, standard output and standard error."""
    capsys.readouterr()
    try:
        status = main([str(word) for word in words])
    except SystemExit as ending:
        status = ending.code
    return (status, *capsys.readouterr())


def json_of(capsys, *words):
    status, out, err = run_command(capsys, *words, "--json")
    assert status == 0, err
    return json.loads(out)
