"""Seeded Monte Carlo ray tracing between diffuse surfaces. It uses no view-factor formula.

A surface has `sample(rng, n)`, giving n evenly spread points and their normals, and
`distance(origins, directions)`, giving how far each ray travels to it (inf for a miss).
Surfaces emit on the side of their normal and stop rays on both sides.
"""

import numpy as np

# A ray must travel this far, so that it does not hit its own starting point. Keep scenes near unit size.
_HEAD_START = 1e-9


def _unit(vectors):
    vectors = np.asarray(vectors, dtype=float)
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _on_sphere(rng, n):
    return _unit(rng.normal(size=(n, 3)))


class _Flat:
    """Part of the plane through `self.origin` with `self.normal`; `covers` says which part."""

    def distance(self, origins, directions):
        with np.errstate(divide="ignore", invalid="ignore"):
            travel = (self.origin - origins) @ self.normal / (directions @ self.normal)
            hit = self.covers(origins + travel[:, None] * directions - self.origin)
        return np.where(hit & (travel > _HEAD_START), travel, np.inf)


class Rectangle(_Flat):
    """Spanned from `corner` by two perpendicular edges. It faces edge1 × edge2."""

    def __init__(self, corner, edge1, edge2):
        self.origin = np.array(corner, dtype=float)
        self.edges = np.array([edge1, edge2], dtype=float)
        self.normal = _unit(np.cross(*self.edges))

    def sample(self, rng, n):
        return self.origin + rng.random((n, 2)) @ self.edges, self.normal

    def covers(self, offsets):
        along = offsets @ self.edges.T / (self.edges**2).sum(axis=1)
        return ((along >= 0) & (along <= 1)).all(axis=1)


class Strip(_Flat):
    """Endless along z, from `start` to `end` in the xy-plane. It faces left of that direction."""

    def __init__(self, start, end):
        self.origin = np.array([*start, 0.0])
        self.edge = np.array([*end, 0.0]) - self.origin
        self.normal = _unit(np.cross([0, 0, 1], self.edge))

    def sample(self, rng, n):
        return self.origin + rng.random((n, 1)) * self.edge, self.normal

    def covers(self, offsets):
        along = offsets @ self.edge / (self.edge @ self.edge)
        return (along >= 0) & (along <= 1)


class Disc(_Flat):
    """Centred on the z-axis at `height`. It faces up if `facing` is 1, down if it is −1."""

    def __init__(self, radius, height, facing):
        self.radius = radius
        self.origin = np.array([0.0, 0.0, height])
        self.normal = np.array([0.0, 0.0, facing])

    def sample(self, rng, n):
        radii, angles = self.radius * np.sqrt(rng.random(n)), 2 * np.pi * rng.random(n)
        offsets = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), np.zeros(n)])
        return self.origin + offsets, self.normal

    def covers(self, offsets):
        return (offsets**2).sum(axis=1) <= self.radius**2


def first_hits(source, surfaces, rays, rng):
    """For each diffuse ray from `source`, the index of the first surface hit, or len(surfaces) if none."""
    origins, normals = source.sample(rng, rays)
    # The normal plus a random unit vector follows Lambert's cosine law.
    directions = _unit(normals + _on_sphere(rng, rays))
    distances = np.array([surface.distance(origins, directions) for surface in surfaces])
    return np.where(np.isfinite(distances.min(axis=0)), distances.argmin(axis=0), len(surfaces))


def traced_view_factors(source, surfaces, rays=100_000, seed=0):
    """The share of the rays from `source` that ends on each of `surfaces`."""
    hits = first_hits(source, surfaces, rays, np.random.default_rng(seed))
    return np.bincount(hits, minlength=len(surfaces) + 1)[:-1] / rays


def traced_absorption(source, surfaces, absorptivities, rays=100_000, seed=0):
    """The share of the emission of `surfaces[source]` that each surface absorbs in the end.

    A reflected ray starts again anywhere on its surface, which is what uniform radiosity means.
    Give an insulated surface absorptivity 0. Rays that hit nothing are lost.
    """
    rng = np.random.default_rng(seed)
    absorbed, leaving = np.zeros((2, len(surfaces)), dtype=int)
    leaving[source] = rays
    while leaving.any():
        hits = [first_hits(surface, surfaces, n, rng) for surface, n in zip(surfaces, leaving, strict=True)]
        arriving = np.bincount(np.concatenate(hits), minlength=len(surfaces) + 1)[:-1]
        stopped = rng.binomial(arriving, absorptivities)
        absorbed += stopped
        leaving = arriving - stopped
    return absorbed / rays


def sampling_error(share, rays=100_000):
    """Four standard deviations of a traced share: chance exceeds it once in 16,000 tries."""
    return 4 * np.sqrt(share * (1 - share) / rays)
