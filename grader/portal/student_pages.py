"""A student's pages. Each is about the student who is signed in, so no address names anyone."""

from flask import Blueprint, abort, g, request
from werkzeug.wrappers import Response

from grader.assignment.attempts import Attempt, reading_of
from grader.assignment.feedback import question_feedback
from grader.assignment.remarking import counting_reading
from grader.assignment.results import Result, result_of
from grader.model.sheet import Sheet
from grader.portal import limits, sessions
from grader.portal.attempt_views import attempt_file, attempt_views, numbered
from grader.portal.forms import posted_answers, preview_fragment
from grader.portal.handing_in import Refused, hand_in_file, hand_in_typed
from grader.portal.site import assignment, course, download, go_to, limit, page, site
from grader.portal.standing import Standing, set_finished
from grader.portal.typed_answers import fields_of, previews, typed_in
from grader.portal.worker import queue_length
from grader.sheets.html import solution_html
from grader.sheets.notebook import notebook_bytes
from grader.sheets.solution import solution_pdf
from grader.sheets.views import QuestionView, sheet_context
from grader.sheets.worksheet import worksheet_pdf
from grader.submissions.reading import Answer

pages = Blueprint("student", __name__)

_HANDOUTS = {"ipynb": (notebook_bytes, "application/x-ipynb+json"), "pdf": (worksheet_pdf, "application/pdf")}


@pages.before_request
def _admit() -> Response | None:
    if site().course is None:
        return go_to("practice.index") if request.endpoint == "student.home" else abort(404)
    if sessions.admit_student():
        return None
    sessions.admit_anyone()
    if request.endpoint == "student.home":
        return page("welcome")
    return abort(403, "You are not signed in. Open the private link that your instructor sent you.")


@pages.get("/")
def home(error: str = "") -> Response:
    standing = _standing()
    return page(
        "home",
        422 if error else 200,
        standing=standing,
        attempts=attempt_views(standing),
        result=_shown_result(standing),
        has_draft=bool(_unsent_draft(standing)),
        error=error,
    )


@pages.get("/sheet.<any(ipynb, pdf):ending>")
def handout(ending: str) -> Response:
    render, kind = _HANDOUTS[ending]
    built = assignment().handout(g.member, ending)
    content = built.read_bytes() if built.exists() else render(_sheet(), assignment().templates)
    return download(content, built.name, kind)


@pages.post("/upload")
def upload() -> Response:
    limit(limits.HANDING_IN, g.member.id)
    file, runs_code = request.files.get("file"), course().worker.runs_code
    if file is None or not file.filename:
        return home("Choose a file first.")
    try:
        attempt = hand_in_file(assignment(), g.member, file.filename, file.read(), g.now, runs_code=runs_code)
    except Refused as refusal:
        return home(str(refusal))
    return _acknowledge(attempt)


@pages.get("/sheet")
def sheet() -> Response:
    own, standing = _sheet(), _standing()
    fields = fields_of(own.questions)
    answers = typed_in(_unsent_draft(standing) or _typed_before(standing), fields)
    context = sheet_context(own, "web")
    return page("sheet", **context, standing=standing, answers=answers, previews=previews(answers, fields))


@pages.post("/sheet/preview")
def preview() -> Response:
    return preview_fragment(fields_of(_sheet().questions))


@pages.post("/sheet/draft")
def draft() -> Response:
    _save_draft(posted_answers(fields_of(_sheet().questions)))
    return Response(status=204)


@pages.post("/sheet/check")
def check(error: str = "") -> Response:
    own = _sheet()
    fields = fields_of(own.questions)
    _save_draft(answers := posted_answers(fields))
    context = sheet_context(own, "web")
    context.update(boxes=len(fields), answers=answers, previews=previews(answers, fields))
    return page("check", 422 if error else 200, **context, standing=_standing(), error=error)


@pages.post("/sheet/hand-in")
def hand_in() -> Response:
    limit(limits.HANDING_IN, g.member.id)
    answers = posted_answers(fields_of(_sheet().questions))
    try:
        attempt = hand_in_typed(assignment(), g.member, answers, g.now)
    except Refused as refusal:
        return check(str(refusal))
    _save_draft({})
    return _acknowledge(attempt)


@pages.get("/receipt/<int:number>")
def receipt(number: int) -> Response:
    standing = _standing()
    view, result = numbered(standing, number), _shown_result(standing)
    is_behind = not view.attempt.how or (view.counts and standing.sees_feedback and result is None)
    # A long queue is asked about less often, so that asking does not slow it further.
    refresh = min(60, 2 + queue_length(assignment().record) // 4) if is_behind else 0
    return page("receipt", view=view, standing=standing, result=result, refresh=refresh)


@pages.get("/receipt/<int:number>/file")
def own_file(number: int) -> Response:
    return attempt_file(g.member, numbered(_standing(), number))


@pages.get("/feedback")
def feedback() -> Response:
    standing = _standing()
    result = _shown_result(standing) or abort(403, "There is no feedback to show yet.")
    if standing.sees_right_values:
        _note_answers_seen(standing)
    own, reading = _sheet(), counting_reading(assignment(), g.member)[1]
    questions = [
        question_feedback(q, reading, result.parts, standing.sees_right_values) for q in own.questions
    ]
    left_out = [key for q in own.questions for p in q.parts if (key := q.key(p.name)) not in result.parts]
    return page("feedback", result=result, questions=questions, notes=reading.notes, left_out=left_out)


@pages.post("/finish")
def finish() -> Response:
    if _standing().may_finish and request.form.get("sure"):
        set_finished(assignment().record, g.member.id, True)
    return go_to("student.home")


@pages.get("/solution")
def solution() -> Response:
    questions = _solved_sheet().questions
    solved = [(QuestionView(q, "notebook"), solution_html(q, assignment().templates)) for q in questions]
    return page("solution", solved=solved)


@pages.get("/solution.pdf")
def solution_file() -> Response:
    content = solution_pdf(_solved_sheet(), assignment().templates)
    return download(content, f"{g.member.stem}-solution.pdf", "application/pdf")


@pages.post("/sign-out")
def sign_out() -> Response:
    return sessions.sign_out(go_to("student.home"), "student")


def _standing() -> Standing:
    return Standing.of(assignment(), g.member.id, g.now, held=bool(g.fault))


def _sheet() -> Sheet:
    return assignment().sheet(g.member)


def _shown_result(standing: Standing) -> Result | None:
    """None also while the stored result is that of an earlier attempt."""
    result = result_of(assignment().record, g.member.id) if standing.sees_feedback else None
    counting = standing.counting
    return (
        result
        if result and result.score is not None and result.attempt == (counting and counting.id)
        else None
    )


def _acknowledge(attempt: Attempt) -> Response:
    course().worker.notify(attempt.student)
    number = next(view.number for view in attempt_views(_standing()) if view.attempt.id == attempt.id)
    return go_to("student.receipt", number=number)


def _solved_sheet() -> Sheet:
    standing = _standing()
    if not standing.sees_solution:
        abort(403, "The solution is not open to you.")
    _note_answers_seen(standing)
    return _sheet()


def _note_answers_seen(standing: Standing) -> None:
    if not standing.has_finished:
        set_finished(assignment().record, g.member.id, True)


def _typed_before(standing: Standing) -> dict[str, Answer]:
    """The answers that count, unless they are a notebook's values."""
    counting = standing.counting
    return (
        reading_of(assignment().record, counting).answers if counting and counting.kind != "notebook" else {}
    )


def _unsent_draft(standing: Standing) -> dict[str, str]:
    return {} if standing.closed or _draft() == _typed_before(standing) else _draft()


def _draft() -> dict[str, str]:
    return dict(assignment().record.recall(f"draft {g.member.id}") or {})


def _save_draft(answers: dict[str, str]) -> None:
    if answers != _draft():
        assignment().record.remember(f"draft {g.member.id}", answers)
        assignment().record.commit()
