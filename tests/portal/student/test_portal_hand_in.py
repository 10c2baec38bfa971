import io
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.portal import Classroom, text_of

from grader.assignment.folder import Assignment
from grader.assignment.grading.pipeline import grade
from grader.assignment.record.attempts import attempts_of
from grader.errors import RadgraderError
from grader.portal import limits, worker
from grader.sheets.pdf.form_filling import fill_form

Q_POINTS, T3_POINTS = 2, 2


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path).serve()


def test_notebook_pdf_and_typing_earn_the_same(room):
    ann, value = room.student(), room.right("cupola.Q")
    ways = [
        lambda: ann.upload(ann.notebook({"cupola.Q": value})),
        lambda: ann.upload(fill_form(ann.get("/sheet.pdf").data, {"cupola.Q": f"{value} W"}), "mine.pdf"),
        lambda: ann.type_in({"cupola.Q": f"{value / 1000:.3f} kW".replace(".", ",")}),
    ]
    for number, hand_in in enumerate(ways, 1):
        assert f"Receipt {number}" in text_of(hand_in())
        room.grade_queue()
        assert (room.result().attempt, room.result().score) == (number, Q_POINTS)
    assert ",2,10," in (room.folder / "grades.csv").read_text(encoding="utf-8")


def test_unreadable_and_foreign_files_use_no_attempt(room):
    room.configure(attempts=1)
    ann, bo = room.student(), room.student("bo/2")
    own = ann.notebook({"cupola.Q": 1})
    refusals = {
        b"": "empty",
        own[:500]: "cut off",
        b"<html></html>": "HTML page",
        ann.get("/sheet.pdf").data: "boxes are all empty",
        ann.notebook({"cupola.Q": "R * 2"}): "no outputs were saved",
        bo.notebook({"cupola.Q": 1}): "not your sheet",
        own.replace(room.code("ann").encode(), b"RG1-0000-0000"): "not your sheet",
    }
    for content, cause in refusals.items():
        response = ann.upload(content)
        assert response.status_code == 422
        assert cause in text_of(response)
        assert "bo/2" not in response.text
    assert "Choose a file" in text_of(ann.post("/upload"))
    assert "No answer is filled in" in text_of(ann.type_in({"cupola.Q": " ", "no.part": "1"}))
    assert room.stored() == 0
    assert "Handed in." in text_of(ann.upload(own))


def test_a_notebook_without_answers_gives_its_attempt_back(room):
    room.configure(attempts=1)
    ann = room.student()
    ann.upload(ann.notebook({}))
    assert "1 of 1 used" in ann.read("/")
    room.grade_queue()
    assert "No answers were found" in ann.read("/receipt/1")
    assert ann.type_in({"cupola.Q": 5}).status_code == 200


def test_the_limit_holds_for_posts_that_come_at_once(room):
    room.configure(attempts=2)
    tabs = [room.student() for _ in range(8)]
    with ThreadPoolExecutor(8) as pool:
        statuses = list(pool.map(lambda n: tabs[n].type_in({"cupola.Q": n}).status_code, range(8)))
    assert sorted(statuses) == [200] * 2 + [422] * 6
    assert room.stored() == 2


def test_sending_the_last_attempt_again_gives_the_same_receipt(room):
    room.configure(attempts=1)
    ann = room.student()
    first = text_of(ann.type_in({"cupola.Q": 5}))
    assert text_of(ann.type_in({"cupola.Q": " 5 "})) == first
    refused = ann.type_in({"cupola.Q": 6})
    assert "your one attempt" in text_of(refused)
    assert 'name="cupola.Q" value="6"' in refused.text
    assert room.stored() == 1


def test_going_back_to_an_earlier_version(room):
    ann, right = room.student(), {"cupola.Q": room.right("cupola.Q")}
    for answers in (right, {"cupola.Q": 5}, right):
        ann.type_in(answers)
    room.grade_queue()
    assert (room.stored(), room.result().score) == (2, Q_POINTS)


def test_work_that_was_on_time_never_becomes_late(room):
    ann, right = room.student(), {"cupola.Q": room.right("cupola.Q")}
    ann.type_in(right)
    with Assignment(room.folder) as assignment:  # as if that was two hours ago
        assignment.record.rows(
            "UPDATE attempts SET receipt = json_set(receipt, '$.handed_in', ?)", time.time() - 7200
        )
        assignment.record.commit()
    room.configure(due=-1, marking={"late_penalty": 0.25})
    more = right | {"cupola.T3": room.right("cupola.T3")}
    steps = [(right, False, Q_POINTS), (more, True, 0.75 * (Q_POINTS + T3_POINTS)), (right, False, Q_POINTS)]
    for answers, late, score in [*steps, steps[1], ({"cupola.Q": 5}, True, 0)]:
        ann.type_in(answers)
        room.grade_queue()
        assert (room.result().late, room.result().score) == (late, score)


def test_a_closed_deadline_spares_an_extension(room):
    room.configure(due=-1, accept_late=False, extensions={"bo/2": 1})
    assert "has passed" in text_of(room.student().type_in({"cupola.Q": 5}))
    assert "Handed in." in text_of(room.student("bo/2").type_in({"cupola.Q": 5}))
    room.grade_queue()
    assert room.result("ann").score is None
    assert not room.result("bo/2").late


@pytest.mark.parametrize("edit", ['title = "unclosed', "", 'secret = "0123456789abcdef"\nexercises = ["no"]'])
def test_a_broken_edit_loses_no_upload_and_releases_nothing(room, edit):
    room.configure(feedback="immediately")
    ann, instructor = room.student(), room.instructor()
    (room.folder / "assignment.toml").write_text(edit, encoding="utf-8")
    assert "Handed in." in text_of(ann.type_in({"cupola.Q": room.right("cupola.Q")}))
    room.grade_queue()
    assert ann.get("/feedback").status_code == 403
    assert "Until that is mended" in instructor.read("/instructor")
    room.configure(feedback="immediately")
    assert f"{Q_POINTS} of 10 points" in ann.read("/feedback")


def test_a_failed_write_is_not_acknowledged(room):
    ann = room.student()
    with Assignment(room.folder) as assignment:
        assignment.record.rows(
            "CREATE TRIGGER full BEFORE INSERT ON readings BEGIN SELECT RAISE(FAIL, 'disk is full'); END"
        )
    response = ann.type_in({"cupola.Q": 5})
    assert (response.status_code, room.stored()) == (503, 0)
    assert "No receipt" in response.text
    assert str(room.folder) not in response.text


def test_size_limits(room, monkeypatch):
    ann = room.student()
    for size in (limits.MAX_UPLOAD_BYTES + 1, limits.MAX_UPLOAD_BYTES + 2**21):
        assert "larger than 20 MiB" in text_of(ann.upload(bytes(size)))
    assert ann.type_in({"cupola.Q": "1" * 20_001}).status_code == 413
    assert ann.post("/sheet/check", {"file": (io.BytesIO(bytes(2**21)), "x")}).status_code == 413
    monkeypatch.setattr(limits, "MAX_KEPT_VERSIONS", 1)
    assert [ann.type_in({"cupola.Q": n}).status_code for n in (1, 2)] == [200, 422]


def test_the_queue_outlasts_the_server_and_grade_may_empty_it(room):
    ann, bo = room.student(), room.student("bo/2")
    ann.upload(ann.notebook({"cupola.Q": room.right("cupola.Q")}))
    assert "in the queue" in ann.read("/")
    room.serve().grade_queue()
    assert room.result().score == Q_POINTS
    bo.upload(bo.notebook({"cupola.T3": room.right("cupola.T3", "bo/2")}))
    assert grade(room.folder, saved=True).as_json()["students"]["bo/2"]["score"] == T3_POINTS
    assert "counts" in bo.read("/receipt/1")


def test_a_notebook_stays_queued_while_the_reader_fails(room, monkeypatch):
    def failing(*_):
        raise RadgraderError("no room")

    ann = room.student()
    ann.upload(ann.notebook({"cupola.Q": room.right("cupola.Q")}))
    with monkeypatch.context() as patch:
        patch.setattr(worker.Pile, "read_saved", failing)
        patch.setattr(worker, "RETRY_SECONDS", 0)
        with pytest.raises(RadgraderError):
            room.worker.grade_batch()
    room.grade_queue()
    assert room.result().score == Q_POINTS


def test_nobody_holds_up_the_queue_with_many_notebooks(room, monkeypatch):
    monkeypatch.setattr(worker, "BATCH", 2)
    ann, bo = room.student(), room.student("bo/2")
    for visitor, value in ((ann, 1), (ann, 2), (ann, 3), (bo, 1)):
        visitor.upload(visitor.notebook({"cupola.Q": value}))
    room.worker.grade_batch()
    with Assignment(room.folder) as assignment:
        read = [[bool(a.how) for a in attempts_of(assignment.record, who)] for who in ("ann", "bo/2")]
    assert read == [[True, False, False], [True]]
