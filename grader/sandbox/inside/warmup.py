"""Preparing the interpreter before any student's code is near it."""

import gc
import importlib
import json
import os
import sys
import warnings
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .protocol import Settings

# First use imports and caches much more than the import itself does.
_FIRST_USE = {
    "ast": "module.unparse(module.Pass())",  # in Python 3.14, a notebook may have no file left to import
    "numpy": "module.linalg.solve(module.eye(2), module.ones(2)); str(module.linspace(0, 1, 3))",
    "sympy": "x = module.Symbol('x'); str((x + 1).evalf())",
    "sympy.utilities.lambdify": "from sympy.abc import x; module.lambdify(x, x + 1)",
    "sympy.solvers": "from sympy.abc import x; module.solve(x**2 - 2.0, x)",
    "matplotlib.pyplot": "p = module; p.plot([0], label='a'); p.legend(); p.tight_layout(); p.close()",
    "IPython.core.inputtransformer2": "module.TransformerManager().transform_cell('%a\\n!b')",
}
_warmed: set[str] = set()


def load_settings(folder: str) -> Settings:
    settings: Settings = json.loads(Path(folder, "settings.json").read_bytes())
    sys.path.extend(settings["packages"])
    sys.argv = [""]
    warnings.simplefilter("ignore")
    _serve_listings(settings["listings"])
    return settings


def warm(modules: Iterable[str]) -> None:
    for name in ("ast", *modules):
        if name not in _warmed:
            _warmed.add(name)
            with suppress(Exception):  # the notebook will meet the same error, and report it
                exec(_FIRST_USE.get(name, ""), {"module": importlib.import_module(name)})
    gc.freeze()  # a collection in a fork would otherwise touch, and so copy, every page


def _serve_listings(listings: dict[str, list[str]]) -> None:
    """Let `import` work in folders that the kernel will refuse to list."""
    list_folder = os.listdir

    def listdir(path: Any = ".") -> Any:
        known = listings.get(os.path.realpath(path)) if isinstance(path, str | Path) else None
        return list_folder(path) if known is None else list(known)

    for module in (os, sys.modules[os.name]):  # the import system goes to posix or nt directly
        vars(module)["listdir"] = listdir
