"""Questions as every kind of template sees them. A view holds what a student may see, and no answer."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from grader.model import parts
from grader.model.drawing.candidates import sample_values
from grader.model.formats import carries
from grader.model.measures.customary import SYSTEM, customary, is_customary
from grader.model.measures.numbers import EXACT_FIGURES, number_text, round_to
from grader.model.measures.units import Unit
from grader.model.quantities import Constant, Quantity, is_named
from grader.model.sheet import Question, Sheet
from grader.sheets.images import pictures

_SAMPLES = 8


@dataclass(frozen=True)
class GivenView:
    name: str
    tex: str  # empty for a pick such as "copper", which has no symbol
    meaning: str
    value_tex: str  # with its unit, as it is printed
    si: float
    si_unit: str
    as_given: str  # empty where that is the notebook's value
    value: float | str  # in the notebook: in SI, or in US units where the exercise is; or the name of a pick
    unit: str

    @property
    def whole_tex(self) -> str:
        return f"{self.tex} = {self.value_tex}" if self.tex else self.value_tex


class PartView:
    def __init__(self, question: Question, part: parts.Part) -> None:
        self._question, self._part = question, part
        self.kind, self.name, self.key = part.kind, part.name, question.key(part.name)
        self.letter = question.letter(part)
        self.prompt = pictures.shown(question, question.shown.fill(part.prompt))
        self.worth, self.points = part.points, points_text(part.points)
        self.symbol = ""  # LaTeX for what is asked
        self.unit: Unit | None = None
        self.symbols: tuple[Quantity, ...] = ()
        self.options: dict[str, str] = {}
        self.columns: tuple[str, ...] = ()
        self.cells: dict[str, dict[str, str]] = {}  # keys by row and column
        self.is_many = isinstance(part, parts.ChoicePart) and part.is_many
        self.is_whole = isinstance(part, parts.NumberPart) and part.is_whole
        if self.is_many or self.is_whole:
            self.prompt += " Give all that apply." if self.is_many else " Give a whole number."
        self.column_symbols: list[str] = []  # LaTeX, where a table is one row of numbered quantities
        self._describe(question, part)

    def _describe(self, question: Question, part: parts.Part) -> None:
        match part:
            case parts.NumberPart():
                self.symbol, self.unit = part.step.tex, part.step.unit
            case parts.TablePart():
                self.unit, self.columns = part.cells[0][0].unit, part.columns
                if [[s.name.replace("_", "") for s in row] for row in part.cells] == [
                    [part.rows[0] + c for c in part.columns]
                ]:
                    self.column_symbols = [step.tex for step in part.cells[0]]
                for row in part.rows:
                    self.cells[row] = {c: question.key(part.cell_name(row, c)) for c in part.columns}
            case parts.FormulaPart():
                self.symbol, self.symbols = part.step.tex, part.symbols
            case parts.EquationPart():
                self.symbols = part.symbols
            case parts.FunctionPart():
                self.symbol, self.unit, self.symbols = part.step.tex, part.step.unit.si, part.arguments
            case parts.CurvePart():
                self.symbol, self.unit = part.y_name, part.y_unit
                self.x_symbol, self.x_unit = part.x_name, part.x_unit
                self.span = number_text(question.span(part), EXACT_FIGURES)
                self.letters = parts.LETTERS[: len(parts.CURVE_SHAPES)]
            case parts.ChoicePart():
                self.options = {
                    k: pictures.shown(question, text) for k, text in question.options(part).items()
                }
                self.letters = "".join(self.options)

    @cached_property
    def tolerance(self) -> str:
        """Only where it is not the default."""
        part, unit = self._part, self.unit
        if not isinstance(part, parts.NumberPart | parts.TablePart | parts.FunctionPart) or self.is_whole:
            return ""
        if not unit or part.tolerance == parts.default_tolerance(unit):
            return ""
        if not unit.is_absolute_temperature:
            return _percent(part.tolerance)
        # From other draws than this student's, whose own margin would give the answer away.
        steps = [slot.step for slot in part.slots()] or [vars(part)["step"]]
        samples = sample_values(self._question.exercise, _SAMPLES)
        margin = part.tolerance * min(values[step.name] for values in samples for step in steps) / unit.factor
        degree = "°F" if is_customary(unit) else "K"
        return f"{_percent(part.tolerance)}, or about {number_text(round_to(margin, 1))}\u00a0{degree}"

    @property
    def sketches(self) -> pictures.Picture | None:
        part = self._part
        return pictures.sketches(self._question, part) if isinstance(part, parts.CurvePart) else None


class QuestionView:
    def __init__(self, question: Question, medium: str, number: int = 1) -> None:
        self._question, exercise, fill = question, question.exercise, question.shown.fill
        self.number, self.name, self.title, self.stars = number, exercise.name, exercise.title, exercise.stars
        self.statement = pictures.shown(question, fill(exercise.statement))
        self.assumptions = [pictures.shown(question, fill(text)) for text in exercise.assumptions]
        carried = [part for part in question.parts if carries(medium, part)]
        self.parts = [PartView(question, part) for part in carried]
        self.worth = sum(part.points for part in carried)
        self.points = points_text(self.worth)
        self.givens = [_given(question, given) for given in exercise.solver.givens if given.is_shown]
        self.constants = [_given(question, constant) for constant in exercise.solver.constants]
        self.notebook_units = SYSTEM if question.is_customary_notebook else "SI"

    @property
    def figure(self) -> pictures.Picture | None:
        return pictures.figure(self._question)

    @property
    def figures(self) -> list[pictures.Picture]:
        return pictures.figures(self._question)

    @cached_property
    def appendix(self) -> str:
        exercise = self._question.exercise
        tables = (exercise.solver.respelling.text(str(table)) for table in exercise.tables)
        return "\n\n".join(filter(None, [*tables, pictures.appendix(self._question)]))


def sheet_context(
    sheet: Sheet, medium: str, view: Callable[..., QuestionView] = QuestionView
) -> dict[str, Any]:
    """What the templates of a whole sheet receive. Numbers and letters are the same in every medium."""
    views = [view(question, medium, number) for number, question in enumerate(sheet.questions, 1)]
    shown = [part for question in views for part in question.parts]
    return {
        "student": sheet.student,
        "code": sheet.code,
        "heading": sheet.heading,
        "questions": [question for question in views if question.parts],
        "points": points_text(sum(question.worth for question in views)),
        "kinds": {part.kind for part in shown},
        "left_out": len(shown) < sum(len(question.parts) for question in sheet.questions),
        "tolerances": tolerance_rules(shown),
    }


def tolerance_rules(shown: list[PartView]) -> str:
    """The rules for all parts together, so that none tells which answer is zero."""
    units = [part.unit for part in shown if part.unit and part.kind != "curve" and not part.is_whole]
    if not units:
        return ""
    rule = f"A number counts as right within {_percent(parts.DEFAULT_TOLERANCE)}"
    if any(unit.is_absolute_temperature for unit in units):
        rule += f", and a temperature within {_percent(parts.TEMPERATURE_TOLERANCE)} of its value in kelvin"
    if any(part.tolerance for part in shown):
        rule += ", unless the part says otherwise"
    return f"{rule}. Should an answer be zero, it may be off by {parts.ZERO_FLOOR:g} in the unit asked for."


def points_text(points: float) -> str:
    shown = f"{round(points, 2):g}"
    return f"{shown}\u00a0point{'' if shown == '1' else 's'}"


def _percent(fraction: float) -> str:
    return f"{100 * fraction:g}\u00a0%"


def _given(question: Question, quantity: Quantity) -> GivenView:
    unit, value, typed = quantity.unit, question.values[quantity.name], question.notebook_unit(quantity)
    value_tex = quantity.as_tex(value)
    if isinstance(quantity, Constant):
        value, value_tex = quantity.value, quantity.as_tex(quantity.value)
        if question.is_customary and not is_customary(unit):
            unit = customary(unit)
            value_tex = unit.beside(unit.from_si(value))
    is_converted = (typed.factor, typed.offset) != (unit.factor, unit.offset)
    return GivenView(
        name=quantity.name,
        tex="" if is_named(quantity) else quantity.tex,
        meaning=quantity.meaning,
        value_tex=value_tex,
        si=float(value),
        si_unit=quantity.unit.si.text,
        as_given=quantity.as_text(value) if is_converted else "",
        value=quantity.as_text(value) if is_named(quantity) else float(question.variables[quantity.name]),
        unit=typed.text,
    )
