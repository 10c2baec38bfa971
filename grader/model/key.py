"""The right answers of a question, as data and as they are printed."""

import re
from functools import cache
from typing import Any

import sympy

from grader.model import parts
from grader.model.exercise import Exercise
from grader.model.formulas.closed_forms import NoClosedForm, expanded
from grader.model.formulas.expressions import Expr, root
from grader.model.formulas.latex import formula_tex
from grader.model.quantities import is_named
from grader.model.sheet import Question
from grader.model.worked.python import python_solution


def question_data(question: Question) -> dict[str, Any]:
    return {
        "givens": {name: _given_data(question, name) for name in question.givens},
        "answers": {part.name: answer_data(question, part) for part in question.parts},
    }


def _given_data(question: Question, name: str) -> float | str:
    given, value = question.exercise.solver.quantities[name], question.values[name]
    return given.as_text(value) if is_named(given) else value


def answer_data(question: Question, part: parts.Part) -> Any:
    """JSON with numbers in SI. A formula or an equation is text that a student could type."""
    values = question.values
    match part:
        case parts.NumberPart():
            return values[part.step.name]
        case parts.TablePart():
            return [[values[step.name] for step in row] for row in part.cells]
        case parts.FormulaPart() | parts.FunctionPart():
            try:
                return as_typed(_formula(question.exercise, part))
            except NoClosedForm:
                assert isinstance(part, parts.FunctionPart)
                return python_solution(question.exercise, part)
        case parts.EquationPart():
            return f"{as_typed(part.balance.left.expr)} = {as_typed(part.balance.right.expr)}"
        case parts.CurvePart():
            return [list(point) for point in question.curve(part)]
        case parts.ChoicePart():
            return question.right_letter(part)
    return None


def answer_markdown(question: Question, part: parts.Part) -> str:
    values, solver = question.values, question.exercise.solver
    match part:
        case parts.NumberPart():
            return f"${part.step.tex} = {part.step.as_tex(values[part.step.name])}$"
        case parts.TablePart(cells=[row]):
            return ", ".join(f"${step.tex} = {step.as_tex(values[step.name])}$" for step in row)
        case parts.TablePart():
            lines = [("", *part.columns), ("--:",) * (len(part.columns) + 1)]
            for label, row in zip(part.rows, part.cells, strict=True):
                lines.append((f"**{label}**", *(f"${step.as_tex(values[step.name])}$" for step in row)))
            return "\n".join(f"| {' | '.join(line)} |" for line in lines)
        case parts.FunctionPart():
            return f"```python\n{python_solution(question.exercise, part)}\n```"
        case parts.FormulaPart():
            return f"${part.step.tex} = {formula_tex(solver, _formula(question.exercise, part))}$"
        case parts.EquationPart():
            left, right = (formula_tex(solver, side.expr) for side in (part.balance.left, part.balance.right))
            return f"${left} = {right}$"
        case parts.CurvePart():
            return (
                f"Sketch {question.right_letter(part)}: it leaves ${part.start.tex}$ at its steepest, "
                f"flattens steadily, and approaches ${part.limit.tex}$ without crossing it."
            )
        case parts.ChoicePart():
            options, letters = question.options(part), re.findall(r"\w", question.right_letter(part))
            chosen = " ".join(f"{letter}: {_closed(options[letter])}" for letter in letters)
            return f"{chosen} {question.shown.fill(part.reasoning)}"
        case parts.TextPart():
            return "A good answer covers:\n\n" + "\n".join(f"- {question.shown.fill(p)}" for p in part.rubric)
    raise TypeError(part)


def _closed(option: str) -> str:
    return option if option.rstrip('*_)"”').endswith((".", "?", "!")) else f"{option}."


@cache
def _formula(exercise: Exercise, part: parts.FormulaPart | parts.FunctionPart) -> Expr:
    offered = part.symbols if isinstance(part, parts.FormulaPart) else part.arguments
    return expanded(exercise.solver, sympy.Symbol(part.step.name), {quantity.name for quantity in offered})


@cache
def as_typed(expr: Expr) -> str:
    plain = expr.xreplace({symbol: sympy.Symbol(symbol.name) for symbol in expr.free_symbols})
    return str(plain.replace(root, lambda x, n: sympy.Pow(x, 1 / n, evaluate=False))).replace("log(", "ln(")
