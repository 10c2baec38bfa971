"""Executing one statement, with the few changes to its syntax that make it work as it did for the student."""

import __future__

import ast
import linecache

from .answers import SAFE_NAME
from .files import Folder
from .shell import Shell
from .stand_ins import scalar
from .statements import Statement

_SCALAR = "__scalar__"


class Executor:
    def __init__(self, shell: Shell, folder: Folder) -> None:
        self._shell = shell
        self._folder = folder
        self._future_flags = 0
        shell.fallback[_SCALAR] = scalar

    def execute(self, statement: Statement, count: int) -> None:
        if isinstance(node := statement.node, SyntaxError):
            raise node
        name = _keep_source(node, statement.text) if isinstance(node, ast.FunctionDef) else "<cell>"
        if self._may_need_adapting(statement.text):
            self._adapt(node)
        if isinstance(node, ast.Expr):
            value = eval(compile(ast.Expression(node.value), "<cell>", "eval"), self._shell.names)
            if value is not None and statement.is_shown:
                self._shell.show(count, value)
        else:
            code = compile(ast.Module([node], []), name, "exec", self._future_flags)
            self._future_flags |= code.co_flags & __future__.annotations.compiler_flag
            exec(code, self._shell.names)
            if "from IPython" in statement.text:
                self._shell.prefer_own()

    def _may_need_adapting(self, text: str) -> bool:
        finds_our_answer = text.startswith("answer(") and "answer" not in self._shell.names
        return bool(self._folder.by_name) or "float" in text or ("answer" in text and not finds_our_answer)

    def _adapt(self, statement: ast.stmt) -> None:
        pieces: set[ast.AST] = set()  # of a longer text
        for node in list(ast.walk(statement)):
            match node:
                case ast.Call(func=ast.Name(id="answer") as function):
                    function.id = SAFE_NAME  # so that `answer = 5; answer("a.b", answer)` works
                case ast.Call(func=ast.Name(id="float"), args=[value]):
                    node.args = [
                        ast.copy_location(ast.Call(ast.Name(_SCALAR, ast.Load()), [value], []), value)
                    ]
                    ast.fix_missing_locations(node)
                case ast.JoinedStr() | ast.BinOp(op=ast.Add()):
                    pieces.update(ast.iter_child_nodes(node))
                case ast.Constant(value=str() as text) if self._folder.by_name and node not in pieces:
                    node.value = self._folder.handed_in(text)


def _keep_source(function: ast.FunctionDef, text: str) -> str:
    """A file name under which `inspect` finds it, as the libraries that typeset a function need."""
    name = f"<cell {len(linecache.cache)}>"
    first = min([function.lineno, *(decorator.lineno for decorator in function.decorator_list)])
    decorators = [f"@{ast.unparse(decorator)}\n" for decorator in function.decorator_list]
    lines = ["\n"] * (first - 1) + decorators + f"{text}\n".splitlines(keepends=True)
    linecache.cache[name] = (len(text), None, lines, name)
    return name
