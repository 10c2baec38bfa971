import io
import zipfile

from support.courses import Course
from support.paper import flattened, inked, needs_recogniser, saved_as, scan, verdicts, waiting, written

from grader import grade
from grader.sheets.pdf.form_filling import fill_form
from grader.submissions.collecting import collect
from grader.submissions.scans import scanner


@needs_recogniser
def test_the_machine_confirms_right_numbers_and_nothing_else(graded):
    one = {"R_total": "correct", "Q": "review", "Q_low": "review", "Q_formula": "blank"}
    assert verdicts(graded.folder, "s1") == one
    assert verdicts(graded.folder, "s3") == one | {"Q": "correct", "Q_low": "correct"}
    # The two copies of page 1 agree on R_total alone, and page 2 is missing.
    assert verdicts(graded.folder, "s2") == one | {"Q_formula": "review"}
    assert graded.text("feedback/s1.html").count("data:image/jpeg") == 3


def test_what_is_wrong_with_a_pile_is_listed_and_a_second_run_decodes_nothing(course, monkeypatch):
    monkeypatch.setattr(scanner, "_Process", None)
    problems = {
        (each.file, each.reason.split(".")[0], each.student) for each in grade(course.folder).problems
    }
    name = "submissions/pile.pdf"
    assert problems == {
        (f"{name}, page 4", "No corner code could be read on it", None),
        (f"{name}, page 3; {name}, page 9", "A page of a sheet came more than once", "s2"),
        (f"{name} (the sheet of s2)", "Page 2 of the sheet is missing", "s2"),
        (name, "A spare sheet has no owner yet", "spare-1"),
    }
    assert [kind for kind, _, _ in waiting(course.folder)][:5] == [
        "page",
        "owner",
        "doubled",
        "missing",
        "part",
    ]
    assert "spare-2" not in course.text("grades.csv")


def test_later_files_of_every_kind_complete_the_pile_after_a_reprint(course, monkeypatch):
    second, own = (
        written(course, "s2", {"plates.Q_low": "5"}).pages[1],
        written(course, "s4", {"plates.Q": "6"}),
    )
    other_week = Course.built(
        course.folder.parent / "other", ("plates",), 1, ("pdf",), secret="the secret of another week"
    )
    course.edit("instructions = ''", "instructions = 'Now every box on page 1 lies lower.'")
    (course.folder / "handouts/s4.pdf").unlink()
    course.hand_in("found.png", saved_as(second, "PNG"))
    course.hand_in("s4.tif", saved_as(own.pages[0], "TIFF", save_all=True, append_images=own.pages[1:]))
    course.hand_in("last week.jpg", scan(written(other_week, "s1").pages[0]))
    course.hand_in("cut off.jpg", scan(second)[:20_000])
    sent = io.BytesIO()
    with zipfile.ZipFile(sent, "w") as archive:
        archive.writestr("Sample One_701_assignsubmission_file/photo.jpg", scan(own.pages[0]))
    course.hand_in("moodle.zip", sent.getvalue())
    monkeypatch.setattr(collect, "MAX_FILE_BYTES", 3_000_000)  # which makes the TIFF a pile too large to hold
    reasons = {each.file.removeprefix("submissions/"): each.reason for each in grade(course.folder).problems}

    assert not any("is missing" in reason for reason in reasons.values())
    assert "is not of this assignment" in reasons["last week.jpg, page 1"]
    assert "damaged or cut off" in reasons["cut off.jpg"]
    assert any("sent by s1, but is from the sheet of s4" in reason for reason in reasons.values())
    assert (verdicts(course.folder, "s2")["Q_low"], verdicts(course.folder, "s2")["Q_formula"]) == (
        "review",
        "blank",
    )
    assert (verdicts(course.folder, "s4")["Q"], verdicts(course.folder, "s4")["Q_formula"]) == (
        "review",
        "blank",
    )


@needs_recogniser
def test_pdfs_that_were_inked_annotated_or_flattened(tmp_path):
    course = Course.built(tmp_path, ("collector",), 3, ("pdf",))
    keys = ["collector.Q_rad", "collector.Q_water", "collector.eta"]
    right = {student: written(course, student).text for student in ("s1", "s2", "s3")}
    course.hand_in("pen.pdf", inked(course.handout("s1", "pdf"), right["s1"] | {keys[1]: "17"}))
    typed = fill_form(course.handout("s2", "pdf"), {key: right["s2"][key] for key in keys[:2]})
    course.hand_in("both.pdf", inked(typed, {keys[1]: "17", keys[2]: right["s2"][keys[2]]}, flattened=True))
    course.hand_in("printed.pdf", flattened(fill_form(course.handout("s3", "pdf"), {keys[0]: "17"})))
    assert grade(course.folder).problems == []
    assert list(verdicts(course.folder, "s1").values()) == ["correct", "review", "correct"]
    assert list(verdicts(course.folder, "s2").values()) == ["correct", "review", "correct"]
    assert list(verdicts(course.folder, "s3").values()) == ["review", "blank", "blank"]
