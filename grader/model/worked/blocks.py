"""How equations are solved, as a reader would follow it: by rearranging, as a matrix, or by iteration."""

import math
from collections.abc import Iterator

from grader.model.declaring.lookups import Column, markdown_table
from grader.model.formulas.closed_forms import linear_system, solutions
from grader.model.measures.dimensions import dimension_of
from grader.model.measures.numbers import SHOWN_FIGURES, last_digit, number_tex, round_to
from grader.model.measures.units import Unit, name_dimension, parse_unit
from grader.model.quantities import Balance, Result, Step
from grader.model.solving import roots
from grader.model.solving.stages import Block
from grader.model.worked.writer import WorkedLine, Writer, compiled

_MOST_ROUNDS = 6


def equations_of(writer: Writer, block: Block) -> list[Balance]:
    held = [writer.solver.owners[name] for name in block.residuals]
    return [equation for equation in writer.solver.equations if equation in held]


def inner_steps(block: Block) -> list[Step]:
    return [step.result for step in block.inner if isinstance(step.result, Step)]


def is_solved(writer: Writer, block: Block) -> bool:
    """One equation, with its unknown alone on the left and only there."""
    equation, *others = equations_of(writer, block)
    is_alone = equation.left.expr.is_Symbol and equation.left.names == block.gives
    return is_alone and not others and block.gives[0] not in equation.right.names


def solved_line(writer: Writer, block: Block) -> WorkedLine:
    (equation,) = equations_of(writer, block)
    members = writer.formula(equation.right.expr), writer.numbers(equation.right)
    return writer.line(block.unknowns[0], equation.reasoning, *members)


def solving_lines(writer: Writer, block: Block) -> Iterator[WorkedLine]:
    """From the equations with their numbers to the unknowns."""
    if block.powers and len(block.unknowns) == 1:
        yield _rearranged(writer, block)
        return
    lead = "Put in what is known."
    for step in inner_steps(block):
        if set(step.expression.names) - set(block.gives):
            yield WorkedLine("", lead, (step.tex, writer.numbers(step.expression, keep=block.gives)))
            lead = ""
    for equation in equations_of(writer, block):
        if {*equation.left.names, *equation.right.names} - set(block.gives):
            sides = (writer.numbers(side, keep=block.gives) for side in (equation.left, equation.right))
            yield WorkedLine("", lead, tuple(sides))
            lead = ""
    if not block.powers:
        yield from _results(writer, block, _iteration(writer, block))
    else:
        yield _matrix(writer, block)
        yield from _results(writer, block, "Elimination, or a calculator's solver, gives:")


def _results(writer: Writer, block: Block, lead: str) -> Iterator[WorkedLine]:
    for i, unknown in enumerate(block.unknowns):
        yield writer.line(unknown, "" if i else lead)


def _rearranged(writer: Writer, block: Block) -> WorkedLine:
    unknown, coefficient = block.unknowns[0], compiled(linear_system(block)[0][0])
    form = compiled(solutions(block, flipped=coefficient(writer.values) < 0)[0])
    reasoning = f"Collect the terms with ${unknown.tex}$ on one side, and solve."
    return writer.line(unknown, reasoning, writer.formula(form.expr), writer.numbers(form))


def _matrix(writer: Writer, block: Block) -> WorkedLine:
    import numpy as np

    pairs = list(zip(block.unknowns, block.powers or [], strict=True))
    sizes = [writer.working(unknown.unit).factor ** power for unknown, power in pairs]
    by_equation = dict(
        zip((writer.solver.owners[n] for n in block.residuals), linear_system(block), strict=True)
    )
    rows = [
        [
            compiled(entry)(writer.values) * size / _unit_of(writer, equation).factor
            for entry, size in zip(by_equation[equation], [*sizes, 1], strict=True)
        ]
        for equation in equations_of(writer, block)
    ]
    right = [writer.values[u.name] ** power / size for (u, power), size in zip(pairs, sizes, strict=True)]
    for figures in range(SHOWN_FIGURES, 11):
        shown = np.array([[round_to(entry, figures) for entry in row] for row in rows])
        if np.allclose(np.linalg.lstsq(shown[:, :-1] * right, shown[:, -1])[0], 1, rtol=2e-4):
            break
    cells = [[number_tex(entry, figures) for entry in row] for row in rows]
    vector = [[unknown.tex if power == 1 else f"{{{unknown.tex}}}^{{{power}}}"] for unknown, power in pairs]
    units: dict[str, list[str]] = {}
    for unknown in block.unknowns:
        units.setdefault(writer.working(unknown.unit).tex, []).append(f"${unknown.tex}$")
    stated = " and ".join(f"{', '.join(symbols)} in ${unit}$" for unit, symbols in units.items() if unit)
    return WorkedLine(
        "",
        f"The equations are linear{f', with {stated}' if stated else ''}. Each gives one row:",
        (_bracketed([row[:-1] for row in cells]) + _bracketed(vector), _bracketed([r[-1:] for r in cells])),
    )


def _bracketed(rows: list[list[str]]) -> str:
    return r"\begin{bmatrix}" + r" \\ ".join("&".join(row) for row in rows) + r"\end{bmatrix}"


def _iteration(writer: Writer, block: Block) -> str:
    """Rounds of Newton's method from a round guess, in Markdown."""
    equations, units = equations_of(writer, block), [writer.working(u.unit) for u in block.unknowns]
    owned = [writer.solver.owners[name] for name in block.residuals]
    rounds = next(filter(None, (_rounds(writer, block, figures) for figures in range(1, SHOWN_FIGURES))), [])
    nonlinear = f"This is not linear in {', '.join(f'${u.tex}$' for u in block.unknowns)}"
    if not rounds:
        return f"{nonlinear}. A numerical solver gives:"
    labels = [f"r_{{{i}}}" if equations[1:] else "r" for i in range(1, len(equations) + 1)]
    columns = [Column(unknown.tex, unit) for unknown, unit in zip(block.unknowns, units, strict=True)]
    columns += [Column(label, _unit_of(writer, e)) for label, e in zip(labels, equations, strict=True)]
    rows = []
    for count, (point, residuals) in enumerate(rounds):
        shown = [number_tex(unit.from_si(x)) for unit, x in zip(units, point, strict=True)]
        shown += [number_tex(residuals[owned.index(e)] / _unit_of(writer, e).factor, 3) for e in equations]
        rows.append([str(count or "guess"), *(f"${number}$" for number in shown)])
    what = "each equation's left side less its right" if equations[1:] else "the left side less the right"
    return (
        f"{nonlinear}, so iterate. Newton's method drives {what}, ${', '.join(labels)}$, to zero:\n\n"
        + markdown_table(["round", *(column.heading for column in columns)], rows)
    )


def _rounds(writer: Writer, block: Block, figures: int) -> list[tuple[roots.Point, roots.Point]]:
    """Empty if a guess of so few figures is out of bounds, or the method strays from it."""
    residuals = block.residuals_at(dict(writer.values), {})
    right = [writer.values[unknown.name] for unknown in block.unknowns]
    point = [_guess(writer, unknown, figures) for unknown in block.unknowns]
    if not all(low < x < high for x, (low, high) in zip(point, block.ranges(writer.values), strict=True)):
        return []
    rounds = []
    for _ in range(_MOST_ROUNDS):
        here = residuals(point)
        if not all(map(math.isfinite, here)):
            break
        rounds.append((point, here))
        if all(math.isclose(x, y, rel_tol=6e-5) for x, y in zip(point, right, strict=True)):
            return rounds
        steps = roots.newton_step(roots.slopes(residuals, point, here), here)
        units = (writer.working(unknown.unit) for unknown in block.unknowns)
        point = [
            round_to((x + dx) / u.factor, 5) * u.factor for x, dx, u in zip(point, steps, units, strict=True)
        ]
    return []


def _guess(writer: Writer, unknown: Result, figures: int) -> float:
    unit = writer.working(unknown.unit)
    right = unit.from_si(writer.values[unknown.name])
    figures += unknown.unit.is_absolute_temperature and right >= 1000
    guess = round_to(right, figures)
    is_too_good = figures < 3 and math.isclose(guess, right, rel_tol=0.01)
    return unit.to_si(guess + is_too_good * last_digit(right, figures) / 2)


def _unit_of(writer: Writer, equation: Balance) -> Unit:
    side = equation.right if equation.left.expr == 0 else equation.left
    text = name_dimension(dimension_of(side.expr, writer.solver.quantities))
    return writer.working(parse_unit("ΔK" if text == "K" else text))
