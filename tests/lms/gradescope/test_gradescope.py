import base64
import csv
import hashlib
import importlib.util
import io
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from pytest import approx
from support.pools import SECRET

from grader import build, grade
from grader.assignment.folder import Assignment
from grader.assignment.record.members import all_members
from grader.demo.filling import fill_notebook
from grader.errors import RadgraderError
from grader.files.resources import BANK, PACKAGE
from grader.lms.gradescope import run as gradescope_run
from grader.lms.gradescope.autograder import export_gradescope
from grader.sandbox import probe
from grader.sandbox.runner import Sandbox
from grader.sheets.pdf.form_filling import fill_form

SQUARE = """
from pathlib import Path
from grader import Exercise

ex = Exercise("square", "A square", statement=Path(__file__).with_name("words.md").read_text("utf-8"))
L = ex.given("L", "side", 11, 99, 1, "m", example=20)
A = ex.step("A", L**2, "m²", "Side times side.")
U = ex.step("U", 4 * L, "m", "Four sides.")
ex.ask(A, "Find the area.", points=3)
ex.ask(U, "Find the perimeter.")
ex.ask_function("area", A, "Write a function for the area.", [L], points=4)
ex.ask_text("why", "Why?", rubric=["Because."], points=2)
"""
SETTINGS = f"""
secret = "{SECRET}"
title = 'A "quoted" \\ title'
due = 2027-01-15 18:00:00
timezone = "Europe/Berlin"
exercises = ["square"]
exercise_folder = "../own"
marking = {{ show_answers = false, late_penalty = 0.25 }}
portal = {{ feedback = "immediately" }}
extensions = {{ "bo 2" = 2027-01-22 }}
"""
ROSTER = "id,name,email\nal1,Sample Al,Al@example.org\nbo 2,Sample Bo,bo@example.org\ncy3,Sample Cy,\n"
CODE = {
    "square.A": 'answer("square.A", L * L)',
    "square.U": 'answer("square.U", 5 * L)',
    "square.area": 'answer("square.area", lambda L: L * L)',
    "square.why": 'answer("square.why", "<b>So</b>")',
}
IN_TIME, LATE = "2027-01-15T08:59:00.5-08:00", "2027-01-15T09:02:00.5-08:00"
confined = pytest.mark.skipif(not probe.confinement().holds, reason="code cannot be confined here")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gradescope") / "course"
    own = folder.parent / "own"
    for path, text in {
        own / "square.py": SQUARE,
        own / "words.md": "A square has the side $L$.",
        own / "next_week.py": "NEXT_WEEK = 1",
        folder / "assignment.toml": SETTINGS,
        folder / "roster.csv": ROSTER,
    }.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    build(folder)
    (folder / "submissions").mkdir()
    (folder / "submissions/al1.pdf").write_bytes(pdf(folder, {"square.why": "AN EARLIER ANSWER"}))
    grade(folder)
    with Assignment(folder) as assignment:
        assignment.record.rows("INSERT INTO links VALUES ('al1', 'A PRIVATE LINK')")
        assignment.record.remember("instructor", "A PORTAL SECRET")
        assignment.record.commit()
        notes = export_gradescope(assignment, folder / "autograder.zip")
    (folder / "notes.txt").write_text(" ".join(notes), encoding="utf-8")
    return folder


@pytest.fixture
def root(course, tmp_path):
    """The layout that Gradescope documents."""
    with zipfile.ZipFile(course / "autograder.zip") as archive:
        for entry in archive.infolist():
            Path(archive.extract(entry, tmp_path / "source")).chmod(entry.external_attr >> 16 & 0o777)
    shutil.copy(tmp_path / "source/run_autograder", tmp_path)
    (tmp_path / "results").mkdir()
    return tmp_path


def side(course, stem="al1"):
    cells = json.loads((course / f"handouts/{stem}.ipynb").read_bytes())["cells"]
    lines = (line for cell in cells for line in "".join(cell["source"]).splitlines())
    return float(next(line for line in lines if line.startswith("L = ")).split()[2])


def notebook(course, code=CODE, stem="al1", saved=None):
    return fill_notebook((course / f"handouts/{stem}.ipynb").read_bytes(), code, saved=saved)


def pdf(course, answers, stem="al1"):
    return fill_form((course / f"handouts/{stem}.pdf").read_bytes(), answers)


def hand_in(root, files, emails=("al@EXAMPLE.org",), time=IN_TIME):
    shutil.rmtree(root / "submission", ignore_errors=True)
    (root / "submission").mkdir()
    for name, content in files.items():
        (root / "submission" / name).write_bytes(content)
    users = [{"email": email, "id": 1, "name": "Sample"} for email in emails]
    (root / "submission_metadata.json").write_text(json.dumps({"created_at": time, "users": users}), "utf-8")


def graded(root, *arguments, **options):
    hand_in(root, *arguments, **options)
    assert gradescope_run.main(["grade", str(root)]) == 0
    return json.loads((root / "results/results.json").read_bytes())


def scores(results):
    return [(test.get("score"), test.get("max_score")) for test in results["tests"]]


@pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")
@pytest.mark.skipif(not importlib.util.find_spec("pip"), reason="setup.sh needs pip")
def test_the_scripts_install_and_run_the_carried_wheel(course, root):
    venv.create(root / "venv", symlinks=True)
    (packages,) = (root / "venv").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    offline = {"PIP_NO_INDEX": "1", "PIP_COMPILE": "0", "AUTOGRADER_ROOT": str(root)}
    options = {"cwd": root, "env": os.environ | offline, "capture_output": True, "text": True}
    setup = subprocess.run([root / "source/setup.sh"], **options)
    assert "Ready to grade 3 sheets of square" in setup.stdout, setup.stderr
    assert "cannot be installed" not in setup.stderr
    with (packages / "grader/__init__.py").open("a", encoding="utf-8") as file:
        file.write("print('the carried wheel')\n")
    greedy = {"square.why": "import numpy\nnumpy.empty(700 * 2**20, 'b')"}  # never touched
    hand_in(root, {"my work.ipynb": notebook(course, CODE | greedy, saved=CODE)})
    run = subprocess.run([root / "run_autograder"], **options)
    assert (run.returncode, run.stdout.partition("\n")[0]) == (0, "the carried wheel"), run.stderr
    results = json.loads((root / "results/results.json").read_bytes())
    assert scores(results)[:2] == [(3, 3), (0, 1)]
    assert results["score"] == (7 if probe.confinement().holds else 6)
    assert ("ran out of memory" in results["output"]) == probe.confinement().holds


@pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")
def test_setup_says_so_when_there_is_no_python(root):
    environment = {"PATH": str(root / "results"), "AUTOGRADER_ROOT": str(root)}
    command = [shutil.which("bash"), root / "source/setup.sh"]
    setup = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert setup.returncode == 1 and "needs Python 3.11 or later" in setup.stderr


def test_the_wheel_is_complete_and_its_record_is_right(root):
    (path,) = (root / "source").glob("*.whl")
    with zipfile.ZipFile(path) as wheel:
        files = {name: wheel.read(name) for name in wheel.namelist()}
    record = f"radgrader-{metadata.version('radgrader')}.dist-info/RECORD"
    rows = {name: rest for name, *rest in csv.reader(io.StringIO(files.pop(record).decode()))}
    assert rows.pop(record) == ["", ""] and rows.keys() == files.keys()
    for name, (digest, size) in rows.items():
        assert base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=") == sha256(files[name])
        assert int(size) == len(files[name])
    assert files["grader/exercises/cupola.py"] == (BANK / "cupola.py").read_bytes()
    assert files["grader/errors.py"] == (PACKAGE / "errors.py").read_bytes()
    assert "grader/templates/lms/setup.sh.j2" in files and not any(name.endswith(".pyc") for name in files)
    pins = (root / "source/requirements.txt").read_text(encoding="utf-8").split()
    assert {f"{name}=={metadata.version(name)}" for name in ("sympy", "mpmath")} <= set(pins)
    assert not any(pin.startswith(("pytest", "colorama")) for pin in pins)


def sha256(content):
    return hashlib.sha256(content).digest()


def test_the_zip_carries_nothing_private_that_it_does_not_need(course, root):
    files = [path for path in (root / "source").rglob("*") if path.is_file() and path.suffix != ".whl"]
    assert {path.name for path in files} == {
        *("setup.sh", "run_autograder", "requirements.txt", "sheets.json"),
        *("assignment.toml", "square.py", "words.md"),
    }
    everything = "".join(path.read_text(encoding="utf-8") for path in files)
    for private in (SECRET, "AN EARLIER ANSWER", "A PRIVATE LINK", "A PORTAL SECRET", "Sample Al"):
        assert private not in everything
    notes = (course / "notes.txt").read_text(encoding="utf-8")
    assert all(said in notes for said in ("points to 8.", "square.why (2)", "graded there: cy3"))


@confined
def test_a_notebook_is_run_and_cannot_read_the_key(course, root):
    peek = f'answer("square.U", len(open({str(root / "source/sheets.json")!r}).read()) * 0 + 4 * L)'
    results = graded(root, {"a.ipynb": notebook(course, CODE | {"square.U": peek})})
    assert scores(results) == [(3, 3), (0, 1), (4, 4), (None, None)] and results["score"] == 7
    assert "PermissionError" in results["tests"][1]["output"]
    assert "<b>So</b>" in results["tests"][3]["output"]
    assert results["output_format"] == results["test_output_format"] == "text"
    assert "saved" not in results["output"]


@confined
def test_the_fullest_notebook_counts_and_finds_its_helper(course, root):
    code = CODE | {"square.area": 'import helpers\nanswer("square.area", helpers.area)'}
    files = {
        "final.ipynb": notebook(course, code),
        "scratch (2).ipynb": notebook(course, {"square.A": CODE["square.A"]}),
        "helpers.py": b"def area(L): return L * L",
        "typed.csv": b"id,square.U\nal1,1\n",
    }
    results = graded(root, files)
    assert results["score"] == 7 and "helpers.py" not in results["output"]
    assert all(said in results["output"] for said in ("Marked: final.ipynb", "not scratch (2)", "typed.csv"))


@confined
def test_a_part_that_waits_for_a_package_is_told_to_both(course, root, capsys):
    needing = 'import thermotables\nanswer("square.{}", thermotables.it)'
    code = CODE | {f"square.{name}": needing.format(name) for name in ("A", "area")}
    results = graded(root, {"a.ipynb": notebook(course, code, saved=CODE)})
    assert results["score"] == 3 and f"Your answer: {side(course) ** 2:g}" in results["tests"][0]["output"]
    assert "have 0 for now: square.area." in results["output"]
    assert "since they have 0 for now: square.area." in capsys.readouterr().out


def test_without_confinement_nothing_is_run(course, root, monkeypatch):
    monkeypatch.setattr(probe, "confinement", lambda: probe.Confinement(False, "no Landlock"))
    code = CODE | {"square.A": f'open({str(root / "ran")!r}, "w").close()'}
    results = graded(root, {"a.ipynb": notebook(course, code, saved=CODE)})
    assert scores(results) == [(3, 3), (0, 1), (None, None)] and results["score"] == 6
    assert "outputs saved in the notebook were marked" in results["output"] and not (root / "ran").exists()
    assert "no outputs were saved" in graded(root, {"a.ipynb": notebook(course)})["output"]


@confined
def test_a_sandbox_that_fails_costs_no_grade(course, root, monkeypatch):
    def fail(*_):
        raise RadgraderError("Python did not start.")

    monkeypatch.setattr(Sandbox, "run", fail)
    results = graded(root, {"a.ipynb": notebook(course, saved=CODE)})
    assert results["score"] == 6 and "outputs saved in the notebook were marked" in results["output"]


def test_a_notebook_without_its_sheet_code_is_the_senders(course, root):
    work = notebook(course, saved=CODE).replace(b"RG1-", b"")
    assert scores(graded(root, {"Untitled.ipynb": work}))[:2] == [(3, 3), (0, 1)]


def test_a_pdf_beats_a_blank_notebook_and_loses_nothing_by_its_format(course, root):
    length = side(course)
    files = {
        "blank.ipynb": (course / "handouts/al1.ipynb").read_bytes(),
        "sheet.pdf": pdf(course, {"square.A": f"{length**2} m²", "square.U": f"{4 * length}"}),
        "photo.jpg": b"\xff\xd8\xff\xe0" + bytes(20),
    }
    results = graded(root, files)
    assert results["score"] == 8 and scores(results)[:2] == [(3, 3), (1, 1)]
    assert all(said in results["output"] for said in ("Marked: sheet.pdf", "photo.jpg", "square.area"))


def test_the_later_copy_counts(course, root):
    right = pdf(course, {"square.A": str(side(course) ** 2)})
    assert graded(root, {"s.pdf": pdf(course, {"square.A": "1"}), "s (1).pdf": right})["score"] == 6


@pytest.mark.parametrize(("stem", "email", "share"), [("al1", "al", 0.75), ("bo 2", "bo", 1)])
def test_late_work_follows_the_assignment(course, root, stem, email, share):
    work = pdf(course, {"square.A": str(side(course, stem) ** 2)}, stem)
    results = graded(root, {"a.pdf": work}, emails=[f"{email}@example.org"], time=LATE)
    assert results["score"] == approx(6 * share) and ("late" in results["output"]) == (share < 1)


@pytest.mark.parametrize(
    ("show", "feedback", "visibilities"),
    [
        ("false", "immediately", ["visible"] * 3),
        ("true", "immediately", ["visible"] * 3 + ["after_due_date"]),
        ("true", "after due", ["after_due_date"] * 4),
        ("true", "never", ["hidden"] * 4),
    ],
)
def test_right_answers_are_shown_only_if_asked_and_never_early(course, root, show, feedback, visibilities):
    settings = root / "source/assignment/assignment.toml"
    text = settings.read_text(encoding="utf-8").replace("false", show).replace("immediately", feedback)
    settings.write_text(text, encoding="utf-8")
    results = graded(root, {"a.pdf": pdf(course, {"square.A": "1"})})
    assert [test["visibility"] for test in results["tests"]] == visibilities
    area = f"{side(course) ** 2:g} m²"
    assert [area in test["output"] for test in results["tests"]] == [False] * 3 + [True] * (show == "true")


def test_another_students_sheet_earns_nothing_and_names_nobody(course, root, capsys):
    work = pdf(course, {"square.A": str(side(course, "bo 2") ** 2)}, "bo 2")
    results = graded(root, {"a.pdf": work})
    with Assignment(course) as assignment:
        al, bo, _ = all_members(assignment.record)
    assert (results["score"], results["tests"]) == (0, [])
    assert "another student's sheet" in results["output"] and al.code in results["output"]
    assert not any(word in json.dumps(results) for word in ("bo 2", "Bo", "bo@", bo.code))
    assert "bo 2" in capsys.readouterr().out and results["stdout_visibility"] == "hidden"
    assert graded(root, {"a.pdf": work}, emails=["al@example.org", "bo@example.org"])["score"] == 6


@pytest.mark.parametrize(
    ("files", "emails", "said"),
    [
        ({}, ["al@example.org"], "Hand in your own notebook"),
        ({"a.ipynb": b'{"cells": [{"source": "x'}, ["al@example.org"], "a.ipynb: The notebook is cut off"),
        ({"a.pdf": b"%PDF-1.7 and then"}, ["al@example.org"], "a.pdf: The PDF is cut off"),
        ({"a.csv": b"id,square.A\nal1,400\n"}, ["al@example.org"], "a.csv: The file is not a notebook"),
        ({}, ["di@example.org"], "no sheet for di@example.org"),
        ({}, [""], "no sheet for this account"),
    ],
)
def test_what_cannot_be_marked_gets_a_message(root, files, emails, said):
    results = graded(root, files, emails=emails)
    assert (results["score"], results["tests"]) == (0, []) and said in results["output"]


def test_a_fault_that_is_not_the_students_gives_no_score(root, capsys):
    graded(root, {})
    (root / "submission_metadata.json").write_text("[]", encoding="utf-8")
    assert gradescope_run.main(["grade", str(root)]) == 2
    assert "submission_metadata.json" in capsys.readouterr().err and not any((root / "results").iterdir())


def test_export_needs_sheets_and_addresses(course, tmp_path):
    folder = shutil.copytree(course.parent, tmp_path / "copy") / "course"
    (folder / "roster.csv").write_text("id,name\nal1,Sample Al\n", encoding="utf-8")
    for message in ("e-mail address", "radgrader build"):
        with Assignment(folder) as assignment, pytest.raises(RadgraderError, match=message):
            export_gradescope(assignment, tmp_path / "out.zip")
        (folder / "record.sqlite").unlink()
        for made in set(folder.iterdir()) - {folder / "assignment.toml", folder / "roster.csv"}:
            shutil.rmtree(made) if made.is_dir() else made.unlink()
    assert not (tmp_path / "out.zip").exists()
