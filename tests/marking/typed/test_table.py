import numpy as np
import pytest

from grader.marking.typed import Unreadable, read_points, read_quantity, read_table
from grader.marking.typed.limits import MAX_POINTS
from grader.model.measures.units import parse_unit

TABLE = [[0, 0.707, 0.293], [0.5, 0, 0.5]]
MINUTES, CELSIUS = parse_unit("min"), parse_unit("°C")


@pytest.mark.parametrize(
    "typed",
    [
        TABLE,
        [0, 0.707, 0.293, 0.5, 0, 0.5],
        ["0 0.707 0.293", "0.5 0 0.5"],
        "0 0.707 0.293; 0.5 0 0.5",
        "[0 0.707 0.293; 0.5 0 0.5]",
        "0 0.707 0.293 0.5 0 0.5",
        "0 0,707 0,293\r\n0,5  0  0,5\r\n",
        "0;0,707;0,293\n0,5;0;0,5",
        "0, 0,707, 0,293; 0,5, 0, 0,5",
        "0,0.707,0.293\n0.5,0,0.5",
        "0,0.707, 0.293\n0.5, 0,0.5",
        "0\t0.707\t0.293\n0.5\t0\t0.5",
        "| 0 | 0.707 | 0.293 |\n| 0.5 | 0 | 0.5 |",
        "F = [[0, 0.707, 1 - 0.707], [1/2, 0, 1/2]]",
        "((0, 0.707, 0.293), (0.5, 0, sqrt(1/4)))",
        "Matrix([[0, 0.707, 0.293], [1/2, 0, 1/2]])",
        str(np.array(TABLE)),
        repr(np.array(TABLE)),
        r"\begin{pmatrix} 0 & 0.707 & 0.293 \\ \frac{1}{2} & 0 & 0.5 \end{pmatrix}",
    ],
)
def test_reads_a_table(typed):
    values = [
        [read_quantity(cell, parse_unit(""))[0].value for cell in row] for row in read_table(typed, 2, 3)
    ]
    assert np.array(values) == pytest.approx(np.array(TABLE))


@pytest.mark.parametrize(
    "typed", [[["1", None], [" ", "4"]], "1 ?; - 4", "1\t\n\t4", "[[1, ...], [None, 4]]"]
)
def test_blank_cells_are_none(typed):
    assert read_table(typed, 2, 2) == [["1", None], [None, "4"]]


@pytest.mark.parametrize(
    "typed", [[[1, 2], [3, 4], [5, 6]], [[1, 2, 3], [4, 5]], "1 2; 3 4; 5 6", 7, None, ""]
)
def test_another_shape_is_not_guessed_at(typed):
    with pytest.raises(Unreadable, match="2 rows and 3 columns"):
        read_table(typed, 2, 3)


@pytest.mark.parametrize(
    "typed",
    [
        [[2, 60], [0, 20], [1, 45.125]],
        [[0, 1, 2], [20, 45.125, 60]],
        [["0 s", "293.15 K"], ["60 s", 45.125], ["2", "140 °F"]],
        "(0, 20), (1, 45.125), (2, 60)",
        "[(0, 20), (1, 45.125), (2, 60)]",
        "([0, 1, 2], [20, 45.125, 60])",
        "t;T\n0;20,0\n1;45,125\n2;60",
        "0 20; 1 45.125; 2 60",
        "0 min, 20 °C\n1 min, 45.125 °C\n2 min, 60 °C",
    ],
)
def test_reads_points_in_si_and_in_order(typed):
    expected = [(0, 293.15), (60, 318.275), (120, 333.15)]
    assert np.array(read_points(typed, MINUTES, CELSIUS)) == pytest.approx(np.array(expected))


@pytest.mark.parametrize("write", [list, str])
def test_the_number_of_points_is_limited(write):
    points = [[n / 7, n / 3] for n in range(MAX_POINTS + 1)]
    assert len(read_points(write(points[1:]), MINUTES, CELSIUS)) == MAX_POINTS
    with pytest.raises(Unreadable, match="to 20000 points"):
        read_points(write(points), MINUTES, CELSIUS)


@pytest.mark.parametrize(
    "typed",
    [
        [[0, 1], [2, 3]],
        [[0, 1, 2], [3, 4]],
        [1, 2, 3],
        [[0, 1, 2], [3, 4, float("nan")]],
        [[0, 1, 2], [3, 4, True]],
        [["1+1", "2+2"]] * 1000,
    ],
)
def test_refuses_what_is_no_curve(typed):
    with pytest.raises(Unreadable):
        read_points(typed, MINUTES, CELSIUS)
