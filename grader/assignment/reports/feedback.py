"""A student's feedback page. It stands alone, and gives right values only if asked to."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from markupsafe import Markup

from grader.assignment.record.results import Result
from grader.figures.charts import line_chart
from grader.marking.marks import Mark, total
from grader.marking.typed import Unreadable, read_points
from grader.model.key import answer_markdown
from grader.model.measures.numbers import number_text
from grader.model.parts import CurvePart, TablePart
from grader.model.reading import Answer, Reading
from grader.model.sheet import Question, Sheet
from grader.sheets.images import pictures
from grader.sheets.templating import Templates
from grader.sheets.views import PartView, QuestionView

_SHOWN_CHARACTERS = 5000


@dataclass(frozen=True)
class PartFeedback:
    view: PartView
    mark: Mark
    answer: str  # as the student gave it
    rows: list[tuple[str, list[Mark]]]  # a table's cells
    plot: Markup
    right: str  # Markdown
    handwriting: Sequence[str] = ()  # addresses of pictures
    unmet: Sequence[str] = ()  # points of the rubric; they tell the answer, so they are shown only with it


@dataclass(frozen=True)
class QuestionFeedback:
    view: QuestionView
    parts: list[PartFeedback]
    figures: list[pictures.Picture]

    @property
    def score(self) -> float:
        return total(part.mark.score for part in self.parts)

    @property
    def max(self) -> float:
        return total(part.mark.max for part in self.parts)


def feedback_page(
    templates: Templates, sheet: Sheet, reading: Reading, result: Result, show_answers: bool
) -> str:
    questions = [
        question_feedback(question, reading, result.parts, show_answers) for question in sheet.questions
    ]
    return templates.render(
        "feedback.html.j2",
        sheet=sheet,
        result=result,
        questions=questions,
        notes=reading.notes,
        left_out=[label for key, label in part_labels(sheet).items() if key not in result.parts],
    )


def part_labels(sheet: Sheet) -> dict[str, str]:
    """By key, as the sheet numbers them: "3(b)"."""
    return {
        question.key(part.name): f"{number}({question.letter(part)})"
        for number, question in enumerate(sheet.questions, 1)
        for part in question.parts
    }


def question_feedback(
    question: Question, reading: Reading, marks: dict[str, Mark], show_answers: bool
) -> QuestionFeedback:
    shown = []
    for part in question.parts:
        key = question.key(part.name)
        if mark := marks.get(key):
            answer = reading.marked_answer(key, mark.origin)
            shown.append(
                PartFeedback(
                    view=PartView(question, part),
                    mark=mark,
                    answer=answer_text(answer),
                    rows=_rows(part, mark) if isinstance(part, TablePart) and mark.cells else [],
                    plot=_plot(question, part, answer, show_answers)
                    if isinstance(part, CurvePart)
                    else Markup(),
                    right=pictures.shown(question, answer_markdown(question, part))
                    if show_answers and mark.verdict != "correct"
                    else "",
                    handwriting=reading.cuttings.get(key, ()),
                    unmet=[point for point, met in (mark.ticks or {}).items() if show_answers and not met],
                )
            )
    return QuestionFeedback(
        QuestionView(question, reading.medium), shown, pictures.essential_figures(question)
    )


def answer_text(answer: Answer) -> str:
    if answer is None or isinstance(answer, dict):
        return "a Python function" if answer else ""
    if isinstance(answer, float):
        return number_text(answer, 7)
    text = answer if isinstance(answer, str) else json.dumps(answer, ensure_ascii=False)
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…"


def _rows(part: TablePart, mark: Mark) -> list[tuple[str, list[Mark]]]:
    return [(row, [mark.cells[part.cell_name(row, column)] for column in part.columns]) for row in part.rows]


def _plot(question: Question, part: CurvePart, answer: Answer, numbered: bool) -> Markup:
    """Both curves. Without numbers on the axes it tells the shape, but no value."""
    with suppress(Unreadable):
        curves = {"yours": read_points(answer, part.x_unit, part.y_unit), "reference": question.curve(part)}
        series = {
            name: [(part.x_unit.from_si(x), part.y_unit.from_si(y)) for x, y in points]
            for name, points in curves.items()
        }
        labels = f"{part.x_name} in {part.x_unit.text}", f"{part.y_name} in {part.y_unit.text}"
        return Markup(line_chart(series, *labels, title="Your curve and the reference", numbered=numbered))
    return Markup()
