"""What students' installations have and this one may lack, where it makes no difference to a result."""

import functools
import importlib
import math
import sys
import types
from collections.abc import Callable, Iterable, Iterator
from importlib.machinery import ModuleSpec
from typing import Any, Self

# By module: the names that it has dropped, and what they are called now.
_RENAMED = {
    "numpy": {
        **{"trapz": "trapezoid", "product": "prod", "cumproduct": "cumprod", "row_stack": "vstack"},
        **{"Inf": "inf", "Infinity": "inf", "infty": "inf", "NaN": "nan", "NAN": "nan"},
        **{"float_": "float64", "complex_": "complex128", "round_": "round", "mat": "asmatrix"},
    },
    "scipy.integrate": {"trapz": "trapezoid", "cumtrapz": "cumulative_trapezoid", "simps": "simpson"},
}
_SOLVERS = ("scipy.optimize", "optimize.", "odeint", "solve_ivp")  # they pass a number as an array
_OF_NUMBERS = (
    *("sqrt", "exp", "expm1", "log", "log10", "pow", "fabs", "hypot", "erf", "erfc", "degrees", "radians"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "floor", "ceil"),
)


def install(code: str) -> None:
    mentioned = [name for name in _MODULES if name.partition(".")[0] in code]
    sys.meta_path.append(_Finder(mentioned))  # last, so an installed package wins
    sys.meta_path.insert(0, _Finder([name for name in mentioned if name in _NEEDING_JUPYTER]))
    if any(word in code for word in _SOLVERS):
        vars(math).update({name: _taking_arrays(getattr(math, name)) for name in _OF_NUMBERS})
    for name, renamed in _RENAMED.items():
        if module := sys.modules.get(name):
            names = vars(module)
            for old, new in renamed.items():
                if old not in names and new in names:
                    names[old] = names[new]
                    names["__all__"].append(old)
    if numpy := sys.modules.get("numpy"):
        vars(numpy).update(float=float, int=int, math=math)


def scalar(value: Any) -> Any:
    """Before NumPy 2.4, `float` took an array of one number, such as fsolve returns."""
    numpy = sys.modules.get("numpy")
    return value.item() if numpy and type(value) is numpy.ndarray and value.size == 1 else value


def _taking_arrays(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def lenient(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except TypeError:
            return function(*map(scalar, arguments))

    return lenient


def _nothing(*arguments: object, **options: object) -> None:
    pass


class _ProgressBar:
    write = staticmethod(_nothing)

    def __init__(self, iterable: Iterable[Any] = (), *arguments: object, **options: object) -> None:
        self._iterable = iterable
        self.n = 0

    def __iter__(self) -> Iterator[Any]:
        return iter(self._iterable)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def __getattr__(self, name: str) -> Callable[..., None]:
        return _nothing


def _uncompiled(function: object = None, *arguments: object, **options: object) -> object:
    return function if callable(function) else _uncompiled


_BARS = {
    **dict.fromkeys(("tqdm", "tqdm_notebook"), _ProgressBar),
    **dict.fromkeys(("trange", "tnrange"), lambda *limits, **options: _ProgressBar(range(*limits))),
}
_STYLING = ("set", "set_theme", "set_style", "set_context", "set_palette", "despine")
_MODULES: dict[str, dict[str, Any]] = {
    **dict.fromkeys(("tqdm", "tqdm.auto", "tqdm.autonotebook", "tqdm.notebook"), _BARS),
    "numba": {"jit": _uncompiled, "njit": _uncompiled, "prange": range},
    "seaborn": dict.fromkeys(_STYLING, _nothing),
    "marimo": dict.fromkeys(("md", "Html", "image", "vstack", "hstack", "callout"), _nothing),
    "matplotlib_inline": {},
    "matplotlib_inline.backend_inline": {"set_matplotlib_formats": _nothing},
}
_NEEDING_JUPYTER = ("tqdm.notebook", "matplotlib_inline", "matplotlib_inline.backend_inline")


class _Finder:
    def __init__(self, mentioned: list[str]) -> None:
        # Libraries look for these packages too, and are not misled without need.
        self._mentioned = mentioned

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._mentioned:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: types.ModuleType) -> None:
        package = module.__name__.partition(".")[0]

        def missing(name: str) -> types.ModuleType:
            if name.startswith("_"):
                raise AttributeError(name)
            if f"{module.__name__}.{name}" in _MODULES:
                return importlib.import_module(f"{module.__name__}.{name}")
            raise ModuleNotFoundError(f"No module named {package!r}", name=package)

        vars(module).update(_MODULES[module.__name__], __getattr__=missing)
