"""The worked solution, derived from the solver's steps."""

from dataclasses import dataclass

from grader.model import parts
from grader.model.latex import formula_tex, numbers_tex
from grader.model.quantities import Balance, Step
from grader.model.sheet import Question


@dataclass(frozen=True)
class WorkedLine:
    heading: str  # a stage of the solution that starts here, or empty
    reasoning: str  # Markdown
    chain: tuple[str, ...]  # LaTeX, each equal to the next: symbol, formula, numbers put in, result
    answers: tuple[str, ...]  # the number and table parts whose answer ends the chain


def worked_solution(question: Question) -> list[WorkedLine]:
    """The steps and balances that the parts on this sheet need."""
    exercise = question.exercise
    needed = _needed(question)
    lines, pending = [], ""
    for step in exercise.solver.steps:
        opened = [b for b in exercise.balances if b.start is step and b.gives.name in needed]
        for balance in opened:
            lines.append(
                _balance_line(question, balance, "Set up the balance" if balance is opened[0] else "")
            )
            pending = "Define its terms"
        if any(balance.gives is step for balance in exercise.balances):
            pending = "Insert and rearrange"
        if step.name in needed:
            lines.append(_step_line(question, step, pending))
            pending = ""
    return lines


def _needed(question: Question) -> set[str]:
    solver = question.exercise.solver
    names: set[str] = set()
    for part in question.parts:
        names.update(slot.step.name for slot in part.slots())
        match part:
            case parts.FormulaPart(step=step) | parts.FunctionPart(step=step) | parts.CurvePart(limit=step):
                names.add(step.name)
            case parts.EquationPart(balance=balance):
                names.add(balance.gives.name)
    for step in reversed(solver.steps):
        if step.name in names:
            names.update(step.expression.names)
            for balance in question.exercise.balances:
                if balance.gives is step:
                    names.update(balance.left.names, balance.right.names)
    return names.union(*(solver.inputs(step) for step in solver.steps if step.name in names))


def _balance_line(question: Question, balance: Balance, heading: str) -> WorkedLine:
    sides = tuple(formula_tex(question.exercise.solver, side.expr) for side in (balance.left, balance.right))
    return WorkedLine(heading, question.shown.fill(balance.reasoning), sides, ())


def _step_line(question: Question, step: Step, heading: str) -> WorkedLine:
    solver, expression = question.exercise.solver, step.expression
    chain = [step.tex, formula_tex(solver, expression.expr)]
    if expression.names and not expression.expr.is_Symbol:
        chain.append(numbers_tex(solver, expression, question.values))
    chain.append(step.as_tex(question.values[step.name]))
    answers = [part.name for part in question.parts if any(slot.step is step for slot in part.slots())]
    return WorkedLine(
        heading, question.shown.fill(step.reasoning), tuple(dict.fromkeys(chain)), tuple(answers)
    )
