"""What an exercise's author can hardly have meant. It still loads, so that issued sheets open."""

import ast
import re
import warnings
from collections.abc import Iterator

import sympy

from grader.model.declaring.wording import place_of, wording
from grader.model.exercise import Exercise
from grader.model.formulas.expressions import Expr
from grader.model.measures.dimensions import UnitsDisagree, check_dimension, dimension_of
from grader.model.parts import LETTERS, ChoicePart
from grader.model.quantities import is_named


def doubts(exercise: Exercise, source: str) -> Iterator[str]:
    """Each with its file, line and remedy."""
    yield from _equalities(exercise, source)
    yield from _comparisons(exercise)
    for name in (given.name for given in exercise.solver.givens if is_named(given)):
        for text in wording(exercise):
            if found := re.search(rf"(?<![\w{{^]){{ *{name} *}}", re.sub(r"\$[^$]*\$", "", text)):
                place = place_of(found[0], source, exercise.file)
                yield f"{place}: {found[0]} would be printed as it stands. Write {{{{ {name} }}}}"
    for part in (part for part in exercise.parts.values() if isinstance(part, ChoicePart)):
        for option in part.options:
            if option.strip("$*(). ").upper() in set(LETTERS[: len(part.options)]):
                yield (
                    f"{part.origin}: the option {option!r} could be taken for the letter of another, since "
                    f'options are shuffled. Add a word, as in "Surface {option}"'
                )


def _equalities(exercise: Exercise, source: str) -> Iterator[str]:
    """Python settles `n == 2` at once, and as false, so every student would get the same case."""
    numbers = {name for name, quantity in exercise.solver.quantities.items() if not is_named(quantity)}
    with warnings.catch_warnings(action="ignore"):  # of backslashes in wording
        tree = ast.parse(source)
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in (call for call in calls if ast.unparse(call.func).endswith("Piecewise")):
        for node in ast.walk(call):
            match node:
                case ast.Compare(ast.Name(name), [ast.Eq() | ast.NotEq()], [other]) if name in numbers:
                    relation = "Eq" if isinstance(node.ops[0], ast.Eq) else "Ne"
                    yield (
                        f"{exercise.file}, line {node.lineno}: {ast.unparse(node)} is the same for every "
                        f"student. Write {relation}({name}, {ast.unparse(other)}), with {relation} from sympy"
                    )


def _comparisons(exercise: Exercise) -> Iterator[str]:
    """Two sides must agree in their units, unless they hold a bare number, which is taken to be in SI."""
    known = exercise.solver.quantities
    held = [(step.origin, step.expression) for step in exercise.solver.steps]
    held += [(condition.origin, condition.test) for condition in exercise.conditions]
    for part in (part for part in exercise.parts.values() if isinstance(part, ChoicePart)):
        held += [(part.origin, test) for test in part.tests if not isinstance(test, bool)]
    for origin, expression in held:
        for test in expression.expr.atoms(sympy.Rel):
            try:
                if not any(map(_holds_a_number, test.args)):
                    check_dimension(test.rhs, dimension_of(test.lhs, known), known, f"the right of {test}")
            except UnitsDisagree as error:
                yield f"{origin}: {error}"


def _holds_a_number(side: Expr) -> bool:
    terms = (term for joined in side.atoms(sympy.Add, sympy.Mul) for term in joined.args)
    return any(term.is_number and term != -1 for term in terms) or bool(side.is_number)
