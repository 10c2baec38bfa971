"""A cell as separate statements, so that one can fail without the others."""

import ast
import copy
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from . import names
from .magics import translate, with_percent_sign

_CONTINUES = re.compile(r"\s|#|$|[)\]}]|(?:else|elif|except|finally)\b")
_DEFINES = re.compile(r"\s*(?:(?:def|class)\s+(\w+)|([\w, ]+?)\s*=(?!=))")
_LONGEST_STATEMENT = 40  # in unindented lines


@dataclass
class Statement:
    line: int
    text: str
    node: ast.stmt | SyntaxError
    is_shown: bool = False  # whether its value is the cell's output

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)

    @property
    def number_named(self) -> tuple[str, float] | None:
        """For a statement such as `T1 = 300.0`."""
        match self.node:
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Constant(value=float() as number)):
                return name, number
        return None

    def imports_tried(self) -> list["Statement"]:
        """The imports in a `try`, one by one: the first that fails there keeps the others from running."""
        if not isinstance(self.node, ast.Try):
            return []
        parts = [part for node in self.node.body for part in _one_by_one(node)]
        tried = [Statement(self.line + n.lineno - self.node.lineno, ast.unparse(n), n) for n in parts]
        return [statement for statement in tried if statement.is_import]

    def names_read(self) -> set[str]:
        return set() if isinstance(self.node, SyntaxError) else names.read(self.node)

    def names_declared_global(self) -> set[str]:
        nodes = () if isinstance(self.node, SyntaxError) else ast.walk(self.node)
        return {name for node in nodes if isinstance(node, ast.Global) for name in node.names}

    def names_replaced(self) -> set[str]:
        """The names whose earlier values this statement was meant to do away with."""
        match self.node:
            case SyntaxError():
                return _seemingly_bound(self.text)
            case ast.Assign() | ast.AnnAssign() | ast.AugAssign() | ast.Import() | ast.ImportFrom():
                return names.bound(self.node)
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                return {name}
        return set()

    def names_changed(self) -> set[str]:
        if isinstance(self.node, SyntaxError):
            return {name for line in self.text.split("\n") for name in _seemingly_bound(line)}
        return names.bound(self.node, in_place_too=True)


def split(source: str) -> list[Statement]:
    try:
        return _parse(source)
    except SyntaxError:
        source = translate(with_percent_sign(source))
    try:
        return _parse(source)
    except SyntaxError:
        return _salvage(source.split("\n"))


def _parse(source: str, lines_above: int = 0) -> list[Statement]:
    try:
        body = ast.parse(source).body
    except (ValueError, RecursionError, MemoryError) as error:
        raise SyntaxError(str(error) or "too deeply nested") from None
    lines = source.split("\n")
    statements = [
        Statement(lines_above + node.lineno, "\n".join(lines[node.lineno - 1 : node.end_lineno]), part)
        for node in body
        for part in _one_by_one(node)
    ]
    if statements:
        statements[-1].is_shown = not statements[-1].text.rstrip().endswith(";")
    return statements


def _one_by_one(node: ast.stmt) -> Iterator[ast.stmt]:
    """`import pandas, numpy` as two statements."""
    if isinstance(node, ast.Import | ast.ImportFrom) and len(node.names) > 1:
        for alias in node.names:
            single = copy.copy(node)
            single.names = [alias]
            yield single
    else:
        yield node


def _salvage(lines: list[str]) -> list[Statement]:
    """Cut at the unindented lines, and keep each run of pieces that is Python."""
    cuts = [0, *(i for i, line in enumerate(lines) if i and not _CONTINUES.match(line)), len(lines)]
    statements: list[Statement] = []
    piece = 0
    while piece < len(cuts) - 1:
        start, errors = cuts[piece], []
        for taken, end in enumerate(cuts[piece + 1 : piece + 1 + _LONGEST_STATEMENT], 1):
            try:
                statements += _parse(textwrap.dedent("\n".join(lines[start:end])), start)
            except SyntaxError as error:
                errors.append(error)
            else:
                piece += taken
                break
        else:
            piece += 1
            statements.append(Statement(start + 1, "\n".join(lines[start : cuts[piece]]), errors[0]))
    return statements


def _seemingly_bound(line: str) -> set[str]:
    found = _DEFINES.match(line)
    return set(re.findall(r"\w+", found[1] or found[2])) if found else set()
