"""Curved surfaces of unit radius, and sectors of a floor, for `support.ray_tracing`."""

import numpy as np
from support.ray_tracing import Disc


class Round:
    """A sphere about the origin, or with `axes=(1, 1, 0)` an endless tube along z.

    It faces outwards if `facing` is 1, inwards if it is −1. `upper_half` keeps only z > 0.
    """

    def __init__(self, facing, axes=(1, 1, 1), upper_half=False):
        self.facing, self.axes, self.upper_half = facing, np.array(axes), upper_half

    def sample(self, rng, n):
        points = rng.normal(size=(n, 3)) * self.axes
        points /= np.linalg.norm(points, axis=1, keepdims=True)
        if self.upper_half:
            points[:, 2] = abs(points[:, 2])
        return points, self.facing * points

    def distance(self, origins, directions):
        p, u = origins * self.axes, directions * self.axes
        a, b, c = (u * u).sum(axis=1), (p * u).sum(axis=1), (p * p).sum(axis=1) - 1
        with np.errstate(invalid="ignore"):
            travel = (np.outer([-1, 1], np.sqrt(b * b - a * c)) - b) / a
        hit = travel > 1e-9
        if self.upper_half:
            hit &= origins[:, 2] + travel * directions[:, 2] > 0
        return np.where(hit, travel, np.inf).min(axis=0)


class Sector(Disc):
    """The part of the unit disc in z = 0 between two angles in radians. It only receives rays."""

    def __init__(self, start, end):
        super().__init__(1, 0, 1)
        self.start, self.end = start, end

    def covers(self, offsets):
        angles = np.arctan2(offsets[:, 1], offsets[:, 0]) % (2 * np.pi)
        return super().covers(offsets) & (self.start <= angles) & (angles < self.end)
