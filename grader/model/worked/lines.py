"""The lines of a worked solution: set up the balance, define its terms, insert and rearrange."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from grader.model import parts
from grader.model.measures.customary import is_customary
from grader.model.quantities import Balance, Outcome, Step
from grader.model.sheet import Question
from grader.model.solving.evolution import Reading
from grader.model.solving.stages import Block, Formula, Stage
from grader.model.worked.blocks import equations_of, inner_steps, is_solved, solved_line, solving_lines
from grader.model.worked.courses import course_lines
from grader.model.worked.writer import WorkedLine, Writer


def worked_solution(question: Question) -> list[WorkedLine]:
    """The steps and balances that the parts on this sheet need."""
    writer, stages = Writer(question), _needed(question)
    lines = list(_givens(writer, {name for stage in stages for name in stage.needs}))
    openings = _openings(writer, stages)
    ends = {end for opened in openings.values() for _, end in opened}
    heading, is_first_course = "", True
    for stage in stages:
        if opened := openings.get(stage):
            setting_up = (writer.balance(balance) for balance, _ in opened)
            lines += _headed("Set up the balance" + "s" * (len(opened) > 1), setting_up)
            heading = "Define its terms" if len(opened) == 1 else "Define their terms"
        if isinstance(stage, Block) and is_solved(writer, stage):
            lines += _headed(heading, [solved_line(writer, stage)])
            heading = ""
            continue
        if isinstance(stage, Block):
            lines += _headed(heading, (_defined(writer, step) for step in inner_steps(stage)))
        heading = "Insert and rearrange" if stage in ends else heading
        if isinstance(stage, Block):
            lines += _headed(heading, solving_lines(writer, stage))
            for i, step in enumerate(inner_steps(stage)):
                lines += writer.step(step, "" if i else "With that, the terms are:")
        elif isinstance(stage, Reading) and isinstance(stage.result, Outcome):
            following = course_lines(writer, stage.result, stage.motion, is_first=is_first_course)
            lines += _headed("Follow the course" if is_first_course else heading, following)
            is_first_course = False
        elif isinstance(stage, Formula) and isinstance(stage.result, Step):
            lines += _headed(heading, writer.step(stage.result))
        heading = ""
    return lines


def _needed(question: Question) -> tuple[Stage, ...]:
    exercise = question.exercise
    names = {name for part in question.parts for name in _asked(part)}
    while True:
        plan = exercise.solver.plan().towards(*sorted(names))
        solved = (b for b in exercise.balances if b.gives and b.gives.name in plan.gives)
        if (terms := {name for balance in solved for name in balance.residual.names}) <= names:
            return plan.stages
        names |= terms


def _asked(part: parts.Part) -> Iterator[str]:
    yield from (slot.step.name for slot in part.slots())
    match part:
        case parts.FormulaPart(step=step) | parts.FunctionPart(step=step):
            yield step.name
        case parts.CurvePart():
            yield part.limit.name
        case parts.EquationPart(balance=balance):
            yield from [balance.gives.name] if balance.gives else balance.residual.names
        case parts.ChoicePart():
            yield from part.deciding


def _openings(writer: Writer, stages: tuple[Stage, ...]) -> dict[Stage, list[tuple[Balance, Stage]]]:
    """By the stage before which they are set up: the balances, each with the stage that solves it."""
    place = {name: i for i, name in enumerate(writer.solver.results)}
    giving = {name: stage for stage in stages for name in stage.gives}
    openings: dict[Stage, list[tuple[Balance, Stage]]] = {}
    for balance in writer.question.exercise.balances:
        if balance.start and balance.gives and (end := giving.get(balance.gives.name)):
            first = next(s for s in stages if s is end or place[s.gives[0]] >= place[balance.start.name])
            openings.setdefault(first, []).append((balance, end))
    for index, block in enumerate(stages):
        if isinstance(block, Block) and not is_solved(writer, block):
            # Its terms are the steps that the author declared below its first unknown.
            declared = min(place[name] for name in block.gives)
            while index and isinstance(before := stages[index - 1], Formula) and before not in openings:
                if place[before.gives[0]] < declared:
                    break
                index -= 1
            openings.setdefault(stages[index], []).extend((e, block) for e in equations_of(writer, block))
    return openings


def _givens(writer: Writer, needed: set[str]) -> Iterator[WorkedLine]:
    """Those that the student must read off, and those in units that are not converted at sight."""
    lead = "Convert the givens, so that their units fit together."
    for given in writer.solver.givens:
        converted = writer.result(given)[::-1]
        if given.name in needed and not given.is_shown:
            yield WorkedLine("", f"Read off the {given.meaning}.", (given.tex, *converted))
        elif (
            given.name in needed
            and converted[1:]
            and (writer.question.is_customary or is_customary(given.unit))
        ):
            yield WorkedLine("", lead, (given.tex, *converted))
            lead = ""


def _defined(writer: Writer, step: Step) -> WorkedLine:
    reasoning = writer.question.shown.fill(step.reasoning)
    return WorkedLine("", reasoning, (step.tex, writer.formula(step.expression.expr)))


def _headed(heading: str, lines: Iterable[WorkedLine]) -> list[WorkedLine]:
    return [replace(line, heading="" if i else heading) for i, line in enumerate(lines)]
