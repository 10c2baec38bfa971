"""Slips in an exercise's source that Python would run without a word, and get wrong."""

import ast
import re
from collections.abc import Iterator

from grader.model.declaring.blame import NO_BRANCHES, RAW_STRINGS

# What is left of \alpha, \beta, \frac, \varphi, \rho, \theta and \nu once Python has read the escape.
_EATEN_COMMAND = re.compile(
    r"(?:[\a\b\f\v][a-z]+|\r(?:ho|ight|m)|\t(?:au|heta|imes|ext[a-z]*|anh?|ilde|o)|\n(?:u|abla|eq))(?![a-z])"
)
_ESCAPES = dict(zip("\a\b\f\v\r\t\n", "abfvrtn", strict=True))


def pitfalls(tree: ast.Module, source: str) -> Iterator[tuple[int, str]]:
    """Each with its line."""
    lines = source.split("\n")
    for node in ast.walk(tree):
        match node:
            case ast.BinOp(op=ast.BitXor()):
                yield node.lineno, "^ is not a power in Python. Write T**4 for T^4, and 1e3 for 10^3"
            case ast.Constant(value=str(text)):
                for eaten in _EATEN_COMMAND.findall(text):
                    command = f"\\{_ESCAPES[eaten[0]]}{eaten[1:]}"
                    for number in range(node.lineno, (node.end_lineno or node.lineno) + 1):
                        if command in lines[number - 1]:
                            yield number, f"Python reads {command} as an escape. {RAW_STRINGS}"
    yield from _branches_on_symbols(tree)


def _branches_on_symbols(tree: ast.Module) -> Iterator[tuple[int, str]]:
    """`if x:` and `if x == 3:` take the same branch for every student."""
    symbols = set()
    for statement in tree.body:
        match statement:
            case ast.FunctionDef() | ast.ClassDef():
                continue  # its names are its own
            case ast.Assign(
                targets=[ast.Name(id=name)], value=ast.Call(ast.Attribute(attr="given" | "step" | "unknown"))
            ):
                symbols.add(name)
        for node in ast.walk(statement):
            match node:
                case ast.If(test=test) | ast.IfExp(test=test):
                    tested = test.left if isinstance(test, ast.Compare) else test
                    if isinstance(tested, ast.Name) and tested.id in symbols:
                        yield node.lineno, NO_BRANCHES
