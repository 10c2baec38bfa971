"""The enclosure of N opaque, grey, diffuse surfaces, each of uniform radiosity."""

import math
from collections.abc import Sequence, Sized
from itertools import combinations
from typing import NamedTuple

from grader.radiation.blackbody import SIGMA, emissive_power
from grader.radiation.checks import (
    LARGEST,
    VIEW_FACTOR_TOLERANCE,
    UnphysicalError,
    checked_fraction,
    checked_size,
    checked_temperature,
    checked_view_factor,
)

_ROUNDING = 1e-12


class EnclosureSolution(NamedTuple):
    """One value for each surface, in the order given."""

    radiosities: tuple[float, ...]  # W/m²
    heat_flows: tuple[float, ...]  # W, positive where the surface emits more than it absorbs
    temperatures: tuple[float, ...]  # K


def solve_enclosure(
    areas: Sequence[float],
    view_factors: Sequence[Sequence[float]],
    emissivities: Sequence[float],
    temperatures: Sequence[float | None],
    heat_flows: Sequence[float | None],
) -> EnclosureSolution:
    """Radiosities J in W/m², net heat flows Q in W and temperatures T in K of all surfaces.

        Q_i = Σ_j A_i F_ij (J_i − J_j),  (1 − ε_i) Q_i = ε_i A_i (σT_i⁴ − J_i)

    Areas are in m², and `view_factors[i][j]` is from i to j. Each surface has a temperature or a
    heat flow, and None for the other. Q is positive where the surface gives off heat, and 0 where it
    is insulated. An opening is a black surface at the temperature of the surroundings.

    >>> plates = solve_enclosure([1.5, 1.5], [[0, 1], [1, 0]], [0.2, 0.7], [298, 308], [None, None])
    >>> round(plates.heat_flows[0], 2)
    -17.44
    """
    from grader.radiation.network import FloatingNode, reduce_network  # late, as it imports NumPy

    count = len(areas)
    _check_lengths(
        count,
        view_factors=view_factors,
        emissivities=emissivities,
        temperatures=temperatures,
        heat_flows=heat_flows,
    )
    areas = [checked_size(f"areas[{i}]", area) for i, area in enumerate(areas)]
    emissivities = [checked_fraction(f"emissivities[{i}]", eps) for i, eps in enumerate(emissivities)]
    given_T, given_Q = _conditions(temperatures, heat_flows, emissivities)
    links = _exchange_areas(areas, view_factors)

    # Node i is at J_i. A given σT⁴ holds that node if the surface is black, else a further one behind it.
    emitter = {i: i for i in given_T}
    grey = [i for i in given_T if emissivities[i] < 1]
    for node, i in enumerate(grey, start=count):
        emitter[i] = node
        links[i, node] = areas[i] * emissivities[i] / (1 - emissivities[i])
    fixed = {emitter[i]: emissive_power(T) for i, T in given_T.items()}
    try:
        network = reduce_network(count + len(grey), links, fixed, given_Q)
    except FloatingNode as floating:
        raise UnphysicalError(
            f"Surface {floating.node} exchanges no radiation with an emitting surface of given temperature, "
            "so its state is undetermined."
        ) from None

    radiosities = network.potentials[:count]
    all_Q, all_T = dict(given_Q), dict(given_T)
    for i, T in given_T.items():
        row = network.conductances[emitter[i]]
        exchange = math.fsum(row[emitter[j]] * _power_difference(T, other) for j, other in given_T.items())
        all_Q[i] = exchange - network.arrivals[emitter[i]]
    slack = _ROUNDING * max(network.potentials)
    powers = {
        i: radiosities[i] + (Q * (1 - emissivities[i]) / emissivities[i] / areas[i] if Q else 0)
        for i, Q in given_Q.items()
    }
    for i in sorted(powers, key=powers.__getitem__):  # the worst sink first: it drags the others down
        if powers[i] < -slack:
            raise UnphysicalError(f"heat_flows[{i}] = {given_Q[i]} W would need a temperature below 0 K.")
        all_T[i] = (max(0.0, powers[i]) / SIGMA) ** 0.25
    return EnclosureSolution(
        tuple(max(0.0, J) for J in radiosities),
        tuple(all_Q[i] for i in range(count)),
        tuple(all_T[i] for i in range(count)),
    )


def _power_difference(T: float, other: float) -> float:
    """σ(T⁴ − other⁴), factored so that nearly equal temperatures keep their digits."""
    return SIGMA * (T - other) * (T + other) * (T * T + other * other)


def _check_lengths(count: int, **lists: Sized) -> None:
    for name, values in lists.items():
        if len(values) != count:
            raise UnphysicalError(f"{name} must have one entry for each area: {count}, not {len(values)}.")


def _conditions(
    temperatures: Sequence[float | None], heat_flows: Sequence[float | None], emissivities: Sequence[float]
) -> tuple[dict[int, float], dict[int, float]]:
    """The given temperatures and the given heat flows, by surface."""
    given_T, given_Q = {}, {}
    for i, (T, Q) in enumerate(zip(temperatures, heat_flows, strict=True)):
        if T is not None and Q is None:
            given_T[i] = checked_temperature(f"temperatures[{i}]", T)
        elif Q is not None and T is None:
            if not abs(Q) <= LARGEST:
                raise UnphysicalError(f"heat_flows[{i}] must be within ±{LARGEST:g} W, not {Q}.")
            if Q and not emissivities[i]:
                raise UnphysicalError(f"Surface {i} has emissivity 0, so its heat flow must be 0, not {Q}.")
            given_Q[i] = float(Q)
        else:
            raise UnphysicalError(f"Give exactly one of temperatures[{i}] and heat_flows[{i}].")
    if not given_T:
        raise UnphysicalError("At least one surface must have a given temperature.")
    return given_T, given_Q


def _exchange_areas(
    areas: Sequence[float], view_factors: Sequence[Sequence[float]]
) -> dict[tuple[int, int], float]:
    """A_i F_ij for each pair of surfaces, once summation and reciprocity are seen to hold."""
    rows = []
    for i, given in enumerate(view_factors):
        _check_lengths(len(areas), **{f"view_factors[{i}]": given})
        row = [checked_view_factor(f"view_factors[{i}][{j}]", F) for j, F in enumerate(given)]
        if abs(sum(row) - 1) > VIEW_FACTOR_TOLERANCE:
            raise UnphysicalError(
                f"Summation fails: view_factors[{i}] adds up to {sum(row):.7g}, not 1. "
                "An opening counts as a surface, and a concave surface sees itself."
            )
        rows.append(row)
    links = {}
    # Each pair takes its value from the smaller surface, whose view factor is the larger and surer one.
    for i, j in combinations(sorted(range(len(areas)), key=areas.__getitem__), 2):
        there, back = areas[i] * rows[i][j], areas[j] * rows[j][i]
        if abs(there - back) > VIEW_FACTOR_TOLERANCE * areas[i] + 4 * math.ulp(areas[j]):
            raise UnphysicalError(
                f"Reciprocity fails: areas[{i}] × view_factors[{i}][{j}] is {there:.7g}, "
                f"but areas[{j}] × view_factors[{j}][{i}] is {back:.7g}."
            )
        links[i, j] = there
    return links
