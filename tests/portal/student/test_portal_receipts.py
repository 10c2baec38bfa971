"""What a student learns from a receipt, and what the instructor learns of the rest."""

import pytest
from support.notebooks import require_confinement
from support.platforms import zip_bytes
from support.portal import Classroom, text_of

from grader.assignment.folder import Assignment
from grader.assignment.record.problems import all_problems
from grader.demo.filling import fill_notebook
from grader.portal import limits
from grader.sheets.pdf.form_filling import fill_form


def saved(visitor, expressions):
    code = {part: f'answer("{part}", {expression})' for part, expression in expressions.items()}
    return fill_notebook(visitor.get("/sheet.ipynb").data, code, saved=code)


def listed(room):
    with Assignment(room.folder) as assignment:
        return {each.file.partition(", sent")[0]: each.reason for each in all_problems(assignment.record)}


def test_a_receipt_shows_how_each_answer_was_read_and_not_whether_it_is_right(tmp_path):
    room = Classroom(tmp_path, ("cupola", "wedge", "bowl")).serve()
    ann = room.student()
    boxes = {"cupola.Q": "7,42 kW", "cupola.T3": "3 m", "wedge.F[1,2]": "1/4", "bowl.dTdt": "qs/(m*c"}
    receipt = text_of(ann.upload(fill_form(ann.get("/sheet.pdf").data, boxes), "ann.pdf"))
    for words in (
        "7,42 kW Read as 7.42 kW",
        "1/4 Read as 0.25",
        "1. A dome over a warm floor (a) Φ31 No answer",
        "2 of them cannot",
    ):
        assert words in receipt
    table = "[[0, 0.5, 0.5], [0.5, 0, 0.5], [0.25, 0.75, 0]]"
    ann.upload(saved(ann, {"cupola.Q": room.right("cupola.Q"), "wedge.F": table, "bowl.dTdt": '"qs/(m*c)"'}))
    room.grade_queue()
    receipt = ann.get("/receipt/2")
    assert "row o: 0.25, 0.75, 0" in text_of(receipt)
    assert "<mfrac>" in receipt.text
    assert "orrect" not in text_of(receipt)


def test_a_zip_brings_helpers_and_its_fullest_sheet_counts(tmp_path):
    require_confinement()
    room = Classroom(tmp_path, attempts=1).serve(saved=False)
    ann, bo = room.student(), room.student("bo/2")
    files = {
        "hw/final.ipynb": ann.notebook({"cupola.Q": "Q", "cupola.T3": 1}).replace(
            b'answer(\\"cupola.Q\\", Q', b'from helpers import Q; answer(\\"cupola.Q\\", Q'
        ),
        "hw/helpers.py": f"Q = {room.right('cupola.Q')}".encode(),
        "hw/scratch.ipynb": ann.notebook({"cupola.Q": 1}),
        "hw/friend.ipynb": bo.notebook({"cupola.Q": 1, "cupola.T3": 1, "cupola.Q2": 1}),
        "hw/note.txt": b"T3 is 359 K",
    }
    receipt = text_of(ann.upload(zip_bytes(files), "hw.zip"))
    assert "hw.zip/hw/final.ipynb Beside it" in receipt
    assert "hw.zip/hw/scratch.ipynb" in receipt.partition("Not marked")[2]
    room.grade_queue()
    room.worker.stop()
    assert room.result().parts["cupola.Q"].verdict == "correct"
    assert set(listed(room)) == {
        f"hw.zip/hw/{name}" for name in ("scratch.ipynb", "friend.ipynb", "note.txt")
    }
    assert "Receipt 1" in text_of(ann.upload(zip_bytes(files), "hw.zip"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"T3 is 359 K", "not a notebook"),
        (zip_bytes({"a.txt": b"x", "b.ipynb": b'{"cells": ['}), "work/b.ipynb: The notebook is cut off"),
        (zip_bytes({f"{n}.txt": b"x" for n in range(201)}), "more than 200 files"),
        (zip_bytes({"a.zip": bytes(42 * 10**6)}), "or 40 MiB"),
        (zip_bytes({"a": b"x"})[:40], "damaged or cut off"),
    ],
    ids=["text", "zip", "many", "swollen", "cut"],
)
def test_a_refused_upload_reaches_the_report(tmp_path, content, cause):
    room = Classroom(tmp_path).serve()
    ann = room.student()
    assert cause in text_of(ann.upload(content, "work"))
    room.grade_queue()
    assert cause in (room.folder / "report.html").read_text("utf-8")
    ann.type_in({"cupola.Q": 1})
    assert "has handed in since" in listed(room)["work"]


def test_late_and_oversized_work_is_listed_too_but_only_so_often(tmp_path, monkeypatch):
    room = Classroom(tmp_path, due=-1, accept_late=False).serve()
    ann = room.student()
    ann.type_in({"cupola.Q": "7 kW"})
    monkeypatch.setattr(limits, "MAX_UPLOAD_BYTES", 0)
    assert ann.upload(b"x" * 2**21).status_code == 413
    reasons = listed(room)
    assert ("has passed" in reasons["Typed sheet"], "larger than" in reasons["An upload"]) == (True, True)
    for number in range(10):
        ann.upload(b"x", f"try {number}")
    assert set(listed(room)) == {f"try {number}" for number in range(10)}
