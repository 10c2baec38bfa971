"""A network of conductances, solved by removing one node at a time (the star-mesh transform).

A general linear solver loses digits when conductances differ widely, as they do beside a nearly
perfect reflector. Here conductances are only ever added, multiplied and divided.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np


class FloatingNode(Exception):
    """No path leads from `node` to a node of known potential."""

    def __init__(self, node: int) -> None:
        super().__init__(node)
        self.node = node


class ReducedNetwork(NamedTuple):
    potentials: list[float]
    conductances: list[list[float]]  # between fixed nodes, directly and through all the others
    arrivals: list[float]  # how much of the sources' flow ends at each fixed node


def reduce_network(
    size: int,
    links: Mapping[tuple[int, int], float],
    fixed: Mapping[int, float],
    sources: Mapping[int, float],
) -> ReducedNetwork:
    """Solve for the nodes not in `fixed`, given each link's conductance and the flows fed in."""
    conductances = np.zeros((size, size))
    for (i, j), conductance in links.items():
        conductances[i, j] = conductances[j, i] = conductance
    flows = np.array([sources.get(node, 0.0) for node in range(size)])
    removed = []
    for node in range(size):
        if node in fixed:
            continue
        conductances[node, node] = 0
        star = conductances[node].copy()
        total = star.sum()
        if total == 0:
            raise FloatingNode(node)
        shares = star / total
        removed.append((node, shares, flows[node] / total))
        conductances[node, :] = conductances[:, node] = 0
        conductances += np.outer(star, shares)
        flows += flows[node] * shares

    potentials = np.array([fixed.get(node, 0.0) for node in range(size)])
    for node, shares, rise in reversed(removed):
        potentials[node] = shares @ potentials + rise
    return ReducedNetwork(potentials.tolist(), conductances.tolist(), flows.tolist())
