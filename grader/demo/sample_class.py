"""What each of the sample students does."""

from collections.abc import Callable
from dataclasses import dataclass

from grader.authoring.verification import students
from grader.demo.filling import answer_code, fill_notebook, form_entries
from grader.demo.paper import sample_scan
from grader.lms.archives import zip_bytes
from grader.model.drawing.candidates import hashed
from grader.model.sheet import Question, Sheet
from grader.sheets.pdf.form_filling import fill_form


@dataclass(frozen=True)
class Desk:
    sheet: Sheet
    notebook: bytes
    pdf: bytes
    neighbour: Sheet


Work = Callable[[Question], students.Answers]
HandedIn = dict[str, bytes]  # by file ending


def _careful(question: Question) -> students.Answers:
    return students.from_the_key(question) | students.by_hand(question)


def _erring(question: Question) -> students.Answers:
    """In two exercises out of three: a known mistake, a slip that is carried on, or an unfinished answer."""
    luck, answers = hashed(*question.givens.values()) % 12, _careful(question)
    mistakes, solver = question.exercise.mistakes, question.exercise.solver
    if luck < 5 and mistakes:
        return answers | students.with_mistake(question, mistakes[luck % len(mistakes)], figures=4)
    if luck < 7:
        step = next(
            s.step for part in question.parts for s in part.slots() if question.values[s.step.name]
        ).name
        slipped = solver.solve(question.values, fixed={step: 0.9 * question.values[step]})
        return answers | students.numbers_from(question, slipped, figures=4)
    return answers | ({question.key(part.name): None for part in question.parts[1:]} if luck == 7 else {})


def _code(desk: Desk, work: Work) -> dict[str, str]:
    return {key: code for q in desk.sheet.questions for key, code in answer_code(q, work(q)).items()}


def _notebook(desk: Desk, code: dict[str, str], saved: dict[str, str] | None = None) -> HandedIn:
    return {".ipynb": fill_notebook(desk.notebook, code, saved=saved or code)}


def exact(desk: Desk) -> HandedIn:
    return _notebook(desk, _code(desk, students.from_the_key))


def by_hand(desk: Desk) -> HandedIn:
    return _notebook(desk, _code(desk, _careful))


def with_mistakes(desk: Desk) -> HandedIn:
    return _notebook(desk, _code(desk, _erring))


def on_the_pdf(desk: Desk) -> HandedIn:
    entries = {key: text for q in desk.sheet.questions for key, text in form_entries(q, _erring(q)).items()}
    return {".pdf": fill_form(desk.pdf, entries)}


def on_paper(desk: Desk) -> HandedIn:
    return {"-scan.pdf": sample_scan(desk.sheet, desk.pdf)}


def with_an_error(desk: Desk) -> HandedIn:
    broken = {
        "collector.Q_rad": 'Q_rad = qs * A * cosine(theta)\nanswer("collector.Q_rad", Q_rad)',
        "collector.eta": 'answer("collector.eta", mdot * cp * (T_out - T_in) / Q_rad)',
    }
    return _notebook(desk, _code(desk, _careful) | broken)


def with_an_endless_loop(desk: Desk) -> HandedIn:
    code = _code(desk, _careful)
    loop = 'T = T0\nwhile T < 1000:\n    T += 0.01 * (350 - T)\nanswer("bowl.T_S", T)'
    return _notebook(desk, code | {"bowl.T_S": loop}, saved=code | {"bowl.T_S": ""})


def with_pandas(desk: Desk) -> HandedIn:
    table = "import pandas as pd\n\nwater = pd.Series([T_in, T_out])\n"
    return _working(desk, "collector.Q_water", table, "mdot * cp * water.diff().sum()")


def with_a_helper(desk: Desk) -> HandedIn:
    notebook = _working(desk, "collector.Q_rad", "import helpers\n\n", "qs * helpers.projected(A, theta)")
    helper = b"from math import cos\n\n\ndef projected(area, angle):\n    return area * cos(angle)\n"
    return {".zip": zip_bytes({"homework.ipynb": notebook[".ipynb"], "helpers.py": helper})}


def with_a_deleted_cell(desk: Desk) -> HandedIn:
    return _working(desk, "collector.eta", "", "Q_water / Q_rad")


def with_a_mistyped_part(desk: Desk) -> HandedIn:
    code = _code(desk, _careful)
    return _notebook(desk, code | {"collector.Q_rad": code["collector.Q_rad"].replace("Q_rad", "Q_Rad")})


def _working(desk: Desk, key: str, above: str, value: str) -> HandedIn:
    """One part is worked out in a way that gave the right value on the student's computer."""
    code = _code(desk, students.from_the_key)
    return _notebook(desk, code | {key: f'{above}answer("{key}", {value})'}, saved=code)


def copying(desk: Desk) -> HandedIn:
    copied = {q.exercise.name: students.by_hand(q) for q in desk.neighbour.questions}
    return _notebook(desk, _code(desk, lambda question: copied[question.exercise.name]))


def twice(desk: Desk) -> HandedIn:
    return with_mistakes(desk) | {" (1).ipynb": by_hand(desk)[".ipynb"]}


def cut_off(desk: Desk) -> HandedIn:
    whole = by_hand(desk)[".ipynb"]
    return {".ipynb": whole[: len(whole) // 2]}


def nothing(desk: Desk) -> HandedIn:
    return {}


HABITS: tuple[Callable[[Desk], HandedIn], ...] = (
    *(exact, by_hand, with_pandas, with_a_helper, with_a_deleted_cell, with_a_mistyped_part),
    *[with_mistakes] * 14,
    *[on_the_pdf] * 3,
    on_paper,
    *(with_an_error, with_an_endless_loop, copying, twice, cut_off, nothing),
)
