"""An author's error in words: the file, the line, the cause, and what to write instead."""

import inspect
import re
import traceback
from pathlib import Path
from types import FrameType

from grader.errors import RadgraderError
from grader.suggestions import nearest

NO_BRANCHES = (
    "a given or step is a symbol, so Python's if, and, or, min, max and a < b < c cannot test it. Use "
    "Piecewise, Min or Max from sympy in a step, and give keep() its comparisons one by one"
)
RAW_STRINGS = 'Put an r before the quotes of text that holds LaTeX, as in r"$\\theta$"'
_NOT_A_NUMBER = (
    "a given or step is a symbol, not a number, so math and NumPy cannot take it. Import sqrt, exp, log and "
    "the like from sympy, or wrap your own function with numeric()"
)
_PLAINER = {
    "cannot determine truth value": NO_BRANCHES,
    "Cannot convert expression to float": _NOT_A_NUMBER,
    "Cannot convert symbols to int": _NOT_A_NUMBER,
    "loop of ufunc does not support": _NOT_A_NUMBER,
    "object is not callable": "something that is no function stands before a bracket. Is a * missing?",
    "Cannot round symbolic": "round cannot take a step. Use ceiling or floor from sympy",
    "'FunctionClass'": "a function, or a table's column, lacks its argument, as in air.k(T)",
    "SympifyError": 'a formula holds text. Compare a pick with one of its names as in metal == "copper"',
    "ConversionSyntax": 'a given takes numbers for low, high and step, or a list such as ["copper", "iron"]',
    "unicodeescape": f"a backslash is read as an escape. {RAW_STRINGS}",
}
_HOMES = {
    "sympy": "pi sqrt exp log sin cos tan asin acos atan sinh cosh tanh erf erfc Eq Min Max "
    "Piecewise Rational ceiling floor besselj bessely besseli besselk",
    "grader": "Exercise Figure Values FRACTION SIGNED constant numeric root",
    "grader.physics": "NOTATION sigma wien fraction_below fraction_table in_celsius Surface enclosure",
    "grader.figures": "polar arc_points",
}


def located(error: BaseException, path: Path) -> str:
    """An author's error with its file, line and cause."""
    if isinstance(error, SyntaxError) and Path(error.filename or "") == path:
        return f"{path}, line {error.lineno}: {_plainer(error.msg) or error.msg}"
    places = [
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if Path(frame.f_code.co_filename) == path
    ]
    if not places:
        return f"{path}: {_cause(error, None)}"
    frame, line = places[-1]
    return f"{path}, line {line}: {_cause(error, frame)}"


def _cause(error: BaseException, frame: FrameType | None) -> str:
    if isinstance(error, RadgraderError):
        return str(error)
    if isinstance(error, NameError) and error.name and frame:
        return f"{error.name} is not defined. {_name_hint(error.name, frame)}"
    if isinstance(error, AttributeError) and error.name:
        public = (name for name in dir(error.obj) if not name.startswith("_"))
        return f"{error}. {nearest(error.name, public)}".strip()
    # The classes that Exercise is built from mean nothing to an author.
    text = re.sub(r"^(?:Definition|Relating|Asking|Exercise)\.(?!__)", "", str(error))
    return _plainer(text) or f"{type(error).__name__}: {text}{_usage(error, frame)}"


def _usage(error: BaseException, frame: FrameType | None) -> str:
    """How to call a function of radgrader's that got the wrong arguments."""
    called = re.match(r"(?:(\w+)\.)?(\w+)\(\) (?:missing|got|takes)", str(error))
    if not (isinstance(error, TypeError) and called and frame):
        return ""
    name = called[1] if called[2] == "__init__" else called[2]
    method = getattr(frame.f_globals.get("Exercise"), name, None) if called[1] else None
    function = method or frame.f_globals.get(name)
    if not function or not getattr(function, "__module__", "").startswith("grader."):
        return ""
    words = [
        f"*{p.name}"
        if p.kind is p.VAR_POSITIONAL
        else p.name + "=…" * (p.kind is p.KEYWORD_ONLY or p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self" and p.kind is not p.VAR_KEYWORD
    ]
    return f". Write {name}({', '.join(words)})"


def _plainer(text: str) -> str:
    return next((advice for sign, advice in _PLAINER.items() if sign in text), "")


def _name_hint(name: str, frame: FrameType) -> str:
    if name == "ln":
        return "The natural logarithm is log: from sympy import log"
    if name in ("log10", "lg"):
        return "Write log(x, 10), after: from sympy import log"
    for module, names in _HOMES.items():
        if name in names.split():
            return f"Add: from {module} import {name}"
    known = (each for each in {**frame.f_globals, **frame.f_locals} if not each.startswith("_"))
    return nearest(name, known) or "A given or step is declared above the first line that uses it."
