"""In the cupola's example, Q is 7417.8 W and F31 is 0.25, each within 1 %."""

import pytest

from grader.bank import load_exercise
from grader.marking.confirming import confirmed
from grader.model.drawing import draws
from grader.model.reading import Reading
from grader.model.sheet import Question


@pytest.mark.parametrize(
    ("part", "text", "is_confirmed"),
    [
        *(("Q", text, True) for text in ("7418", "7420", "7400", "7435.5")),
        *(("Q", text, False) for text in ("7466", "7000", "7.418", "-7418", "", "nan", "7418 W")),
        ("F31", "0.25", True),
        ("F31", "0.3", False),
    ],
)
def test_only_a_reading_well_inside_the_tolerance_is_confirmed(part, text, is_confirmed):
    exercise, key = load_exercise("cupola"), f"cupola.{part}"
    reading = Reading("scan", unseen={key: text})
    reading = confirmed([Question.whole(exercise, draws.example(exercise))], reading)
    assert (reading.answers, reading.unseen) == (({key: text}, {}) if is_confirmed else ({}, {key: text}))
