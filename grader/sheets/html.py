"""Pieces of a question for a web page. They hold no script and no style attribute."""

from markupsafe import Markup

from grader.model.parts import Part
from grader.model.sheet import Question
from grader.sheets.solved import SolvedView
from grader.sheets.templating import Templates
from grader.sheets.views import PartView, QuestionView

TEMPLATE = "question.html.j2"


def question_html(question: Question, templates: Templates) -> Markup:
    """Statement, assumptions, figure, givens and appendix."""
    return Markup(templates.call(TEMPLATE, "problem", QuestionView(question, "web")))


def prompt_html(question: Question, part: Part, templates: Templates) -> Markup:
    """A part's prompt with its symbols, options or sketches, but no field to answer in."""
    return Markup(templates.call(TEMPLATE, "prompt", PartView(question, part)))


def solution_html(question: Question, templates: Templates, medium: str = "notebook") -> Markup:
    """The working, and the answers to the parts that the medium carries."""
    return Markup(templates.call(TEMPLATE, "solution", SolvedView(question, medium)))
