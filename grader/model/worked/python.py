"""The solution of a function part, as the Python that a student could have written."""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from sympy.printing.pycode import PythonCodePrinter

from grader.model.drawing.draws import example
from grader.model.exercise import Exercise
from grader.model.formulas.closed_forms import expr_of, solutions
from grader.model.formulas.expressions import Expr
from grader.model.measures.numbers import number_text
from grader.model.parts import FunctionPart
from grader.model.quantities import Unknown
from grader.model.solving.evolution import Reading
from grader.model.solving.stages import Block, Formula, Stage


@cache
def python_solution(exercise: Exercise, part: FunctionPart) -> str:
    solver, arguments = exercise.solver, [quantity.name for quantity in part.arguments]
    plan = solver.plan(solver.results.keys() & arguments).towards(part.step.name)
    coder = _Coder(exercise)
    constants = (c for c in solver.constants if c.name in plan.names and c.name not in arguments)
    body = [*(f"{c.name} = {c.value!r}" for c in constants), *coder.lines(plan.stages)]
    name = f"{part.name}_of" if part.name in solver.quantities else part.name
    function = _defined(f"{name}({', '.join(arguments)})", [*body, f"return {part.step.name}"])
    imports = sorted(coder.imports | ({"import math"} if "math" in coder.module_imports else set()))
    return "\n\n".join(filter(None, ["\n".join(imports), *coder.helpers, function]))


class _Coder(PythonCodePrinter):  # type: ignore[misc]
    def __init__(self, exercise: Exercise) -> None:
        super().__init__({"full_prec": False})
        self.exercise, self.imports, self.helpers = exercise, set[str](), dict[str, None]()

    def lines(self, stages: Iterable[Stage]) -> Iterator[str]:
        for stage in stages:
            if isinstance(stage, Formula):
                yield f"{stage.result.name} = {self.doprint(expr_of(stage.rule))}"
            elif isinstance(stage, Block):
                yield from self._block(stage)
                yield from self.lines(stage.inner)
            elif isinstance(stage, Reading):
                yield from self._reading(stage)

    def _block(self, block: Block) -> Iterator[str]:
        names = [unknown.name for unknown in block.unknowns]
        if block.powers and not names[1:]:
            yield f"{names[0]} = {self.doprint(solutions(block)[0])}"
            return
        values = example(self.exercise).values
        residuals = ", ".join(self.doprint(expr_of(rule)) for rule in block.residuals.values())
        if ends := self._bracket(block, values):
            self.imports.add("from scipy.optimize import brentq")
            yield _defined(f"balance({names[0]})", [*self.lines(block.inner), f"return {residuals}"])
            yield f"{names[0]} = brentq(balance, {ends})"
            return
        self.imports.add("from scipy.optimize import fsolve")
        body = [f"[{', '.join(names)}] = unknowns", *self.lines(block.inner), f"return [{residuals}]"]
        yield _defined("balances(unknowns)", body)
        guesses = ", ".join(number_text(values[name], 2) for name in names)
        yield f"[{', '.join(names)}] = fsolve(balances, [{guesses}])"

    def _bracket(self, block: Block, values: Mapping[str, float]) -> str:
        """The bounds of a lone unknown, if its balance changes sign between them. A guess could stray."""
        (unknown, *others), ends = block.unknowns, block.ranges(values)[0]
        if others or not all(map(math.isfinite, ends)):
            return ""
        residuals = block.residuals_at(dict(values), {})
        if not residuals(ends[:1])[0] * residuals(ends[1:])[0] < 0:
            return ""
        limits = unknown.limits if isinstance(unknown, Unknown) else ()
        return ", ".join([self.doprint(end.expr) for end in limits] or map(repr, ends))

    def _reading(self, reading: Reading) -> Iterator[str]:
        way, motion, name = reading.way, reading.motion, reading.result.name
        states, index = f"[{', '.join(motion.rates)}]", list(motion.rates).index(way.state)
        body = [
            f"{states} = states",
            *self.lines(motion.stages),
            f"return [{', '.join(motion.rates.values())}]",
        ]
        yield _defined("rates(_, states)", body)
        self.imports.add("from scipy.integrate import solve_ivp")
        end = self.doprint(expr_of(way.argument)) if way.argument else "1e12"
        options = f'{states}, method="LSODA", rtol=1e-8, atol=1e-10'
        if way.kind != "time":
            yield f"{name} = solve_ivp(rates, (0, {end}), {options}).y[{index}, -1]"
            return
        yield _defined("arrival(_, states)", [f"return states[{index}] - ({end})"])
        yield "arrival.terminal = True"
        yield f"{name} = solve_ivp(rates, (0, 1e12), {options}, events=arrival).t[-1]"

    def _print_Dummy(self, symbol: Expr) -> str:
        return str(symbol.name)

    def _print_root(self, call: Expr) -> str:
        return f"({self._print(call.args[0])})**(1/{self._print(call.args[1])})"

    def _print_BesselBase(self, call: Expr) -> str:
        name = f"{type(call).__name__[-1]}v"
        self.imports.add(f"from scipy.special import {name}")
        return f"{name}({', '.join(map(self._print, call.args))})"

    _print_besselj = _print_bessely = _print_besseli = _print_besselk = _print_BesselBase

    def _print_Function(self, call: Expr, *_: Any) -> str:
        if not hasattr(call, "python"):
            return str(super()._print_Function(call))
        self.helpers[call.python] = None
        name = re.findall(r"^(?:def |from \S+ import )?(\w+)(?:\(| = |$)", call.python, re.MULTILINE)[-1]
        return f"{name}({', '.join(map(self._print, call.args))})"


def _defined(signature: str, body: Iterable[str]) -> str:
    return f"def {signature}:\n" + textwrap.indent("\n".join(body), "    ")
