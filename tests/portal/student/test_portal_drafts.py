"""The typed sheet on several devices, and beside uploads."""

import html
import re
import shutil
from pathlib import Path

import pytest
from support.portal import Classroom, text_of

from grader import key
from grader.assignment.folder import Assignment
from grader.demo.filling import fill_notebook
from grader.sheets.pdf.form_filling import fill_form


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path).serve()


def form_on(visitor):
    """What a browser without scripts would send back."""
    inputs = re.findall(r'type="(?:text|hidden)" name="([^"]+)" value="([^"]*)"', visitor.get("/sheet").text)
    return {name: html.unescape(value) for name, value in inputs}


def typed_on(visitor):
    return {name: text for name, text in form_on(visitor).items() if text and "." in name}


def test_each_device_changes_only_the_fields_that_were_edited_on_it(room):
    laptop, phone = room.student(), room.student()
    laptop.post("/sheet/draft", {"cupola.Q": "1 W", "cupola.Q2": "2 W", "cupola.T3": "3 K"})
    on_laptop, on_phone = form_on(laptop), form_on(phone)
    assert (
        laptop.post("/sheet/draft", on_laptop | {"cupola.Q": "7 kW", "cupola.F31": "0.2"}).status_code == 204
    )
    review = text_of(phone.post("/sheet/check", on_phone | {"cupola.Q2": "", "cupola.T3": "359 K"}))
    assert "You filled in 3 of" in review
    assert typed_on(laptop) == {"cupola.Q": "7 kW", "cupola.F31": "0.2", "cupola.T3": "359 K"}


@pytest.mark.parametrize("shown", [None, "", "[1]", '{"cupola.Q": 5}', "[" * 5000])
def test_a_form_that_does_not_say_what_it_showed_clears_nothing(room, shown):
    ann = room.student()
    ann.post("/sheet/draft", {"cupola.Q": "7 kW"})
    ann.post(
        "/sheet/draft", {"cupola.Q": "", "cupola.T3": "3 K"} | ({} if shown is None else {"shown": shown})
    )
    assert typed_on(ann) == {"cupola.Q": "7 kW", "cupola.T3": "3 K"}


def test_an_old_draft_gives_way_to_a_newer_upload(room):
    ann = room.student()
    ann.post("/sheet/draft", {"cupola.Q": "1 W", "cupola.T3": "3 K"})
    ann.upload(fill_form(ann.get("/sheet.pdf").data, {"cupola.Q": "7 kW"}), "ann.pdf")
    assert typed_on(ann) == {"cupola.Q": "7 kW", "cupola.T3": "3 K"}
    ann.type_in({"cupola.Q": "9 kW", "cupola.T3": "4 K"})
    ann.post("/sheet/draft", {"cupola.Q": "10 kW"})
    assert typed_on(ann) == {"cupola.Q": "10 kW", "cupola.T3": "4 K"}
    assert "Receipt 2" in text_of(ann.type_in({"cupola.Q": "9 kW", "cupola.T3": "4 K"}))
    assert "not handed in" not in ann.read("/")


def test_a_newer_notebook_ends_the_draft(room):
    ann, code = room.student(), {"cupola.Q": 'answer("cupola.Q", 8000)'}
    ann.post("/sheet/draft", {"cupola.T3": "3 K"})
    ann.upload(fill_notebook(ann.get("/sheet.ipynb").data, code, saved=code))
    room.grade_queue()
    assert (typed_on(ann), "not handed in" in ann.read("/")) == ({}, False)


def test_a_draft_of_the_first_release_opens_and_reaches_the_report(room):
    with Assignment(room.folder) as assignment:
        assignment.record.remember("draft ann", {"cupola.Q": "<b>7 kW"})
        assignment.record.commit()
    ann = room.student()
    ann.post("/sheet/draft", {"cupola.T3": "3 K"})
    assert typed_on(ann) == {"cupola.Q": "<b>7 kW", "cupola.T3": "3 K"}
    room.grade_queue()
    report = (room.folder / "report.html").read_text("utf-8")
    assert "Ann Sample: 2 answers" in report
    assert re.search(r"cupola \(e\) <math.*: &lt;b&gt;7 kW", report)


def test_several_boxes_of_one_choice_are_ticked_cleared_and_marked(tmp_path):
    room = Classroom(tmp_path)
    shutil.copytree(Path(__file__).parents[3] / "docs" / "examples", room.folder / "own")
    room.exercises = ("cupola", "plate")
    room.configure(extra='exercise_folder = "own"')
    key(room.folder)
    ann = room.serve().student()
    options = re.findall(r"(\w) (Faster|Colder) air\.", ann.read("/sheet"))
    right = [letter for letter, _ in options]
    assert ", ".join(right) in text_of(ann.post("/sheet/check", form_on(ann) | {"plate.more": ["", *right]}))
    assert re.findall(r'name="plate.more" value="(\w)" checked', ann.get("/sheet").text) == right
    assert "You filled in 0 of" in text_of(ann.post("/sheet/check", form_on(ann)))
    assert f"Read as option {' and '.join(right)}" in text_of(
        ann.post("/sheet/hand-in", {"plate.more": right})
    )
    room.grade_queue()
    assert room.result().parts["plate.more"].verdict == "correct"
