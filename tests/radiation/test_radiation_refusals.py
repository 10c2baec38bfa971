import re
import subprocess
import sys
from math import inf, nan

import pytest

from grader import radiation
from grader.errors import RadgraderError

FLOOR = ((0, 0), (2, 0))
VALID = {
    "emissive_power": {"T": 300},
    "planck": {"wavelength": 1e-6, "T": 300},
    "wien_peak": {"T": 300},
    "fraction_below": {"wavelength": 1e-6, "T": 300},
    "band_fraction": {"low": 1e-6, "high": 2e-6, "T": 300},
    "coaxial_discs": {"r1": 1, "r2": 1, "gap": 1},
    "parallel_rectangles": {"length": 1, "width": 1, "gap": 1},
    "perpendicular_rectangles": {"common_edge": 1, "width_from": 1, "width_to": 1},
    "reciprocal": {"F": 0.5, "area_from": 1, "area_to": 1},
}
PLATES = {
    "areas": [1, 1],
    "view_factors": [[0, 1], [1, 0]],
    "emissivities": [0.5, 0.5],
    "temperatures": [400, 300],
    "heat_flows": [None, None],
}


@pytest.mark.parametrize("function", VALID)
@pytest.mark.parametrize("bad", [-1, nan])
def test_every_argument_is_checked_and_named(function, bad):
    for name in VALID[function]:
        with pytest.raises(ValueError, match=f"^{name} must .* not {bad}") as refusal:
            getattr(radiation, function)(**VALID[function] | {name: bad})
        assert isinstance(refusal.value, RadgraderError)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        ("emissive_power", [inf], "T must be an absolute temperature"),
        ("wien_peak", [0], "T must be positive"),
        ("fraction_below", [1e-6, 0], "T must be positive"),
        ("band_fraction", [2e-6, 1e-6, 300], "reversed"),
        ("coaxial_discs", [1, 1, 0], "gap must be positive"),
        ("parallel_rectangles", [inf, 1, 1], "length must be positive"),
        ("reciprocal", [1.2, 1, 5], "F must be between 0 and 1"),
        ("reciprocal", [0.8, 2, 1], "back 1.6, which is above 1"),
        ("crossed_strings", [FLOOR, ((1, 1), (1, 1))], "length of segment_to must be positive"),
        ("crossed_strings", [FLOOR, ((1, 1), (nan, 1))], "segment_to must have coordinates"),
        ("crossed_strings", [(0, 1), FLOOR], "segment_from must be two points"),
        ("crossed_strings", [FLOOR, ((0, 0, 1), (1, 0, 1))], "segment_to must be two points"),
        ("crossed_strings", [FLOOR, ((3, -1), (3, 1))], "segment_to lies on both sides"),
        ("crossed_strings", [FLOOR, ((1, 0), (1, 1))], "segment_from lies on both sides"),
    ],
)
def test_unphysical_arguments(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(radiation, function)(*arguments)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"areas": [1, 0]}, "areas[1] must be positive"),
        ({"areas": [1, 2]}, "Reciprocity fails"),
        ({"areas": [1, 1e9], "view_factors": [[0, 1], [0, 1]]}, "Reciprocity fails"),
        ({"view_factors": [[0, 0.9], [0.9, 0]]}, "view_factors[0] adds up to 0.9"),
        ({"view_factors": [[-0.5, 1.5], [1.5, -0.5]]}, "view_factors[0][0] must be between"),
        ({"view_factors": [[0, 1], [1]]}, "view_factors[1] must have one entry for each area"),
        ({"emissivities": [0.5]}, "emissivities must have one entry for each area"),
        ({"emissivities": [0.5, 80]}, "emissivities[1] must be between"),
        ({"emissivities": [0, 0]}, "undetermined"),
        ({"temperatures": [400, -20]}, "temperatures[1] must be an absolute temperature"),
        ({"temperatures": [400, None]}, "exactly one of temperatures[1] and heat_flows[1]"),
        ({"heat_flows": [0, None]}, "exactly one of temperatures[0] and heat_flows[0]"),
        ({"temperatures": [None, None], "heat_flows": [5, -5]}, "At least one surface"),
        ({"temperatures": [400, None], "heat_flows": [None, nan]}, "heat_flows[1] must be within"),
        ({"temperatures": [400, None], "heat_flows": [None, -500]}, "below 0 K"),
        ({"temperatures": [400, None], "heat_flows": [None, 5], "emissivities": [1, 0]}, "emissivity 0"),
        (
            {"temperatures": [400, None], "heat_flows": [None, 0], "view_factors": [[1, 0], [0, 1]]},
            "Surface 1 exchanges no radiation",
        ),
    ],
)
def test_unphysical_enclosures(changes, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        radiation.solve_enclosure(**PLATES | changes)


def test_importing_the_library_does_not_load_numpy():
    check = "import sys, grader.radiation; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
