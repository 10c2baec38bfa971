"""Comparing an exercise's numbers with those of a function that works them out another way."""

from pytest import approx

from grader.bank import load_exercise
from grader.model.drawing import draws


class IndependentRoute:
    def __init__(self, name, expected):
        """`expected` takes the givens in SI, and returns every answer by its part."""
        self.exercise, self.expected = load_exercise(name), expected
        self.example = {given.name: given.example for given in self.exercise.solver.givens}

    def values_with(self, changes):
        return draws.with_givens(self.exercise, self.example | changes, 0).values

    def assert_draws_agree(self):
        for seed in range(200):
            values = draws.draw(self.exercise, seed).values
            assert self._answers(values) == approx(self.expected(values), rel=1e-8), seed

    def assert_stated_example_agrees(self):
        stated = {name: part.example for name, part in self.exercise.parts.items()}
        assert stated == approx(self.expected(self.example), rel=1e-4)

    def assert_agrees_with(self, changes, **tolerance):
        assert self._answers(self.values_with(changes)) == approx(
            self.expected(self.example | changes), **tolerance
        )

    def _answers(self, values):
        return {name: values[name] for name in self.exercise.parts}
