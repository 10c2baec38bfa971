"""A question's figures, sketches and curve, each drawn once for all the documents that show it."""

import base64
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from markupsafe import Markup

from grader.bank import read_source
from grader.errors import ExerciseError
from grader.figures import Figure
from grader.figures.canvas import pngs
from grader.figures.sketches import sketch_choices
from grader.model.declaring.blame import located
from grader.model.declaring.wording import place_of
from grader.model.exercise import Exercise, Illustration
from grader.model.measures.numbers import number_tex
from grader.model.parts import CURVE_SHAPES, LETTERS, CurvePart
from grader.model.sheet import Question
from grader.model.sketches import sketch_curves, sketch_levels
from grader.model.values import Values
from grader.sheets.images.own_pictures import illustrated, read_picture
from grader.sheets.images.picture_paths import folders_of

PNG_PPI = 144
_SHAPES_IN_WORDS = {
    "right": "starts steeply and flattens towards the final level",
    "straight": "runs straight to the final level and stays there",
    "late start": "starts flat, steepens, then flattens towards the final level",
    "overshoot": "passes the final level and swings about it",
}

Result = TypeVar("Result")


class Picture:
    def __init__(self, drawn: Figure, alt: str) -> None:
        self._drawn, self.alt = drawn, alt

    @cached_property
    def typst(self) -> Markup:
        return Markup(self._drawn.typst())

    @cached_property
    def png_uri(self) -> str:
        return _data_uri("png", self._drawn.png(PNG_PPI))

    @cached_property
    def svg_uri(self) -> str:
        svg = self._drawn.svg()
        return _data_uri("svg+xml", svg.encode() if isinstance(svg, str) else svg)


def rasterise(pictures: Iterable[Picture]) -> None:
    """All at once, ahead of their `png_uri`."""
    lacking = [picture for picture in pictures if "png_uri" not in vars(picture)]
    for picture, png in zip(lacking, pngs([each._drawn for each in lacking], PNG_PPI), strict=True):
        picture.png_uri = _data_uri("png", png)


def draw(question: Question, illustration: Illustration) -> Figure:
    return _draw(question.exercise, question.values, illustration)


def _draw(exercise: Exercise, numbers: Mapping[str, float], illustration: Illustration) -> Figure:
    solver = exercise.solver
    drawn = Figure(lambda name: read_picture(name, folders_of(exercise.file)), solver.respelling.text)
    values = Values(solver, numbers, solved=illustration.in_solution, as_written=True)
    authors_call(illustration.draw, drawn, values)
    return drawn


@lru_cache(maxsize=64)
def figures(question: Question, in_solution: bool = False) -> list[Picture]:
    """Those of the question, or those that only its solution shows."""
    chosen = (each for each in question.exercise.illustrations if each.in_solution == in_solution)
    return [Picture(draw(question, each), each.alt) for each in chosen]


def figure(question: Question) -> Picture | None:
    return next(iter(figures(question)), None)


def essential_figures(question: Question) -> list[Picture]:
    """For feedback, which is written for a whole class at every grading: sketches would only slow it."""
    try:
        return [Picture(draw(question, each), each.alt) for each in _essential(question.exercise)]
    except ExerciseError:  # `build` says why, and nobody's marks wait for it
        return []


@lru_cache(maxsize=256)
def _essential(exercise: Exercise) -> list[Illustration]:
    example = {given.name: given.example for given in exercise.solver.givens}
    example |= {constant.name: constant.value for constant in exercise.solver.constants}
    asked = (each for each in exercise.illustrations if not each.in_solution)
    return [each for each in asked if _draw(exercise, example, each).is_essential]


def shown(question: Question, wording: str) -> str:
    """Wording whose pictures the Markdown filters will show."""
    return illustrated(wording, folders_of(question.exercise.file)) if "![" in wording else wording


def written_appendix(question: Question) -> str:
    write, file = question.exercise.write_appendix, question.exercise.file
    solver = question.exercise.solver
    text = authors_call(write, Values(solver, question.values, as_written=True)) if write else ""
    if not isinstance(text, str):
        place = place_of(".appendix", read_source(file), file)
        raise ExerciseError(f"{place}: the appendix should return text, not {text!r}")
    return solver.respelling.text(text)


def appendix(question: Question) -> str:
    return shown(question, written_appendix(question))


def sketches(question: Question, part: CurvePart) -> Picture:
    shapes = (_SHAPES_IN_WORDS[CURVE_SHAPES[option]] for option in question.variant.orders[part.name])
    return _sketches(
        tuple(map(tuple, sketch_curves(question, part))),
        (f"${part.x_name}$", f"${part.y_name}$"),
        tuple(sketch_levels(question, part).items()),
        " ".join(f"Sketch {letter} {shape}." for letter, shape in zip(LETTERS, shapes, strict=False)),
    )


@lru_cache(maxsize=256)
def _sketches(curves: Any, labels: tuple[str, str], levels: Any, alt: str) -> Picture:
    return Picture(sketch_choices(curves, *labels, dict(levels)), alt)


def curve(question: Question, part: CurvePart) -> Picture:
    """The reference curve, for a solution."""
    points = [(part.x_unit.from_si(x), part.y_unit.from_si(y)) for x, y in question.curve(part)]
    levels = {q.tex: part.y_unit.from_si(question.values[q.name]) for q in (part.start, part.limit)}
    low, high = min(levels.values()), max(levels.values())
    span, margin = question.span(part), (high - low) or 1
    drawn = Figure()
    drawn.size(10, 4.5)
    axes = drawn.axes(
        _axis_label(part.x_name, part.x_unit.tex),
        _axis_label(part.y_name, part.y_unit.tex),
        x=(0, span),
        y=(low - 0.2 * margin, high + 0.1 * margin),
        size=(2, 1),
    )
    for x in (0, span / 2, span):
        axes.x_tick(x, f"${number_tex(x)}$")
    for tex, level in levels.items():
        axes.y_tick(level, f"${tex} = {number_tex(level)}$", guide=span)
    axes.plot(points)
    return Picture(drawn, f"The curve {_SHAPES_IN_WORDS['right']}.")


def authors_call(function: Callable[..., Result], *arguments: object) -> Result:
    """Call a function of an exercise's module, and report a fault in it with its file and line."""
    try:
        return function(*arguments)
    except Exception as error:  # an author's function may raise anything
        code = getattr(function, "__code__", None)
        raise ExerciseError(located(error, Path(code.co_filename if code else ""))) from error


def _axis_label(name: str, unit_tex: str) -> str:
    return f"${name}$ in ${unit_tex}$" if unit_tex else f"${name}$"


def _data_uri(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode('ascii')}"
