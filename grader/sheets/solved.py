"""A question with its worked solution and its answers, as templates see it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grader.model.key import answer_markdown
from grader.model.parts import CurvePart, Part
from grader.model.sheet import Question
from grader.model.worked.lines import worked_solution
from grader.sheets.images import pictures
from grader.sheets.views import PartView, QuestionView

_TOKEN = re.compile(r"\\(?:left|right|begin|end)(?![A-Za-z])|\\.|[{}()]| (?=[-+] |\\cdot )")
_DEEPER = {r"\left": 1, r"\begin": 1, "{": 1, "(": 1, r"\right": -1, r"\end": -1, "}": -1, ")": -1}


@dataclass(frozen=True)
class LineView:
    heading: str
    reasoning: str
    chain: list[list[str]]  # LaTeX: members that equal one another, each cut where a line may break
    letters: list[str]  # of the parts that the last member answers


@dataclass(frozen=True)
class AnswerView:
    part: PartView
    markdown: str
    chain: list[list[str]]  # the same as a chain, if the answer is nothing but mathematics
    plot: pictures.Picture | None


class SolvedView(QuestionView):
    def __init__(self, question: Question, medium: str, number: int = 1) -> None:
        super().__init__(question, medium, number)
        views = {view.name: view for view in self.parts}
        self.worked = [
            LineView(
                line.heading,
                pictures.shown(question, line.reasoning),
                [_terms(member) for member in line.chain],
                [views[name].letter for name in line.answers if name in views],
            )
            for line in worked_solution(question)
        ]
        self.units_note = (
            "Numbers go into the formulas with their units, and temperatures in degrees Rankine."
            if question.is_customary
            else "Numbers go into the formulas in SI units: temperatures in kelvin, and angles in radians."
        )
        self.answers = [_answer(question, p, views[p.name]) for p in question.parts if p.name in views]

    @property
    def solution_figures(self) -> list[pictures.Picture]:
        return pictures.figures(self._question, in_solution=True)


def _answer(question: Question, part: Part, view: PartView) -> AnswerView:
    text = pictures.shown(question, answer_markdown(question, part))
    maths = re.fullmatch(r"\$([^$]+)\$", text)
    chain = [_terms(member) for member in maths[1].split(" = ", 1)] if maths else []
    plot = pictures.curve(question, part) if isinstance(part, CurvePart) else None
    return AnswerView(view, text, chain, plot)


def _full_size(tex: str) -> str:
    """A fraction within a fraction would be too small to read. One in an exponent stays small."""
    in_script = [False]

    def enlarged(token: re.Match[str]) -> str:
        if token[0].endswith("{") and token[0] != r"\{":
            in_script.append(in_script[-1] or token[0] != "{")
        elif token[0] == "}" and len(in_script) > 1:
            in_script.pop()
        return r"\dfrac" if token[0] == r"\frac" and not in_script[-1] else token[0]

    return re.sub(r"\\frac(?![A-Za-z])|\\.|[\^_]?\{|\}", enlarged, tex)


@lru_cache(maxsize=4096)
def _terms(tex: str) -> list[str]:
    """Cut before each plus, minus and multiplication dot that is in no bracket or fraction."""
    tex, cuts, depth = _full_size(tex), [0], 0
    for token in _TOKEN.finditer(tex):
        depth += _DEEPER.get(token[0], 0)
        if token[0] == " " and depth == 0:
            cuts.append(token.start())
    return [tex[start:end].strip() for start, end in zip(cuts, [*cuts[1:], None], strict=True)]
