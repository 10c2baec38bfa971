"""The exercises of an assignment, with the parts, points and tolerances that its settings choose."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from grader.assignment.settings.adapted import check_wording, load_adapted
from grader.assignment.settings.schema import ALL_PARTS, FILE_NAME, ExerciseSettings, Settings, read_settings
from grader.bank import Bank
from grader.errors import RadgraderError
from grader.model.drawing.candidates import hashed
from grader.model.drawing.draws import student_seed
from grader.model.exercise import Exercise
from grader.model.parts import FunctionPart, NumberPart, Part, TablePart, TextPart
from grader.suggestions import nearest


class Plan:
    def __init__(self, settings: Settings, bank: Bank) -> None:
        self._settings = settings
        self.exercises = {name: load_adapted(name, settings, bank) for name in settings.all_exercises}
        self.parts = {
            name: _chosen_parts(exercise, settings.by_exercise.get(name, ExerciseSettings()))
            for name, exercise in self.exercises.items()
        }
        for pool in settings.pools:
            points = pool.points or max(_worth(self.parts[name]) for name in pool.exercises)
            self.parts.update({name: _scaled(self.parts[name], points) for name in pool.exercises})

    @property
    def text_parts(self) -> dict[str, TextPart]:
        """The parts that the instructor marks, by key."""
        return {
            f"{name}.{part.name}": part
            for name, parts in self.parts.items()
            for part in parts
            if isinstance(part, TextPart)
        }

    def exercises_of(self, student_id: str, issued: Collection[str]) -> list[str]:
        """A student's exercises. Of a pool, those already issued to them come first."""
        seed = student_seed(self._settings.secret, student_id)
        names = list(self._settings.exercises)
        for pool in self._settings.pools:
            ranked = sorted(pool.exercises, key=lambda name: (name not in issued, hashed(seed, "pool", name)))
            names += [name for name in pool.exercises if name in ranked[: pool.pick]]
        return names


def plan_of(folder: Path) -> Plan:
    """To try or verify an assignment's exercises, for which its record is not needed."""
    settings = read_settings(folder)
    check_wording(settings)
    return Plan(settings, Bank([folder / settings.exercise_folder] if settings.exercise_folder else []))


def _chosen_parts(exercise: Exercise, chosen: ExerciseSettings) -> tuple[Part, ...]:
    where = f"{FILE_NAME}, [exercise.{exercise.name}]"
    for name in (*chosen.parts, *chosen.points, *chosen.tolerance):
        if name != ALL_PARTS and name not in exercise.parts:
            hint = nearest(name, exercise.parts) or f"Its parts are {', '.join(exercise.parts)}."
            raise RadgraderError(f"{where}: there is no part {name!r}. {hint}")
    parts = []
    for part in exercise.parts.values():
        if isinstance(part, NumberPart | TablePart | FunctionPart):
            general = chosen.tolerance.get(ALL_PARTS, part.tolerance)
            part = replace(part, tolerance=chosen.tolerance.get(part.name, general))
        elif part.name in chosen.tolerance:
            raise RadgraderError(f"{where}: {part.name} is a {part.kind} part, which has no tolerance.")
        if not chosen.parts or part.name in chosen.parts:
            parts.append(replace(part, points=chosen.points.get(part.name, part.points)))
    return _scaled(parts, chosen.points[ALL_PARTS]) if ALL_PARTS in chosen.points else tuple(parts)


def _worth(parts: Iterable[Part]) -> float:
    return sum(part.points for part in parts)


def _scaled(parts: Collection[Part], points: float) -> tuple[Part, ...]:
    """Parts worth `points` together, in hundredths where that leaves each something, so that they add up."""
    exact = [part.points * points / _worth(parts) for part in parts]
    shares = [round(share, 2) for share in exact]
    largest = shares.index(max(shares))
    shares[largest] = round(shares[largest] + points - sum(shares), 6)
    return tuple(
        replace(part, points=p) for part, p in zip(parts, shares if min(shares) > 0 else exact, strict=True)
    )
