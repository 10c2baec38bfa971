"""Finding where residuals vanish. Every search is bounded, and what it finds is checked."""

import itertools
import math
from collections.abc import Callable, Sequence
from operator import add, le, mul, truediv

Point = list[float]
Residuals = Callable[[Sequence[float]], Point]
Range = tuple[float, float]

_CONVERGED = 1e-9  # the residual, against what a change of 100 % in the unknowns would do to it
_SAME_ROOT = 1e-6
_WORST_CONDITION = 1e11
_MOST_ROUNDS = 60
_NEWTON_ROUNDS, _SHORTENINGS = 15, 4
# As shares of the unknowns. What is left after a step is about its square.
_LONGEST_STEP, _LAST_STEP = 2, 1e-5
_NOISE = 1e-12  # against the largest unknown
_GRID = 64
_STARTS = 12
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def slopes(
    residuals: Residuals,
    point: Sequence[float],
    here: Point,
    share: float = 1e-6,
    sizes: Sequence[float] = (),
) -> list[Point]:
    """For each unknown, how the residuals change with it, over a share of its size."""
    columns, moved, rows = [], list(point), range(len(here))
    for i, x in enumerate(point):
        moved[i] = x + (step := share * abs(sizes[i] if sizes else x) or share)
        column, moved[i] = residuals(moved), x
        for row in rows:
            column[row] = (column[row] - here[row]) / step
        columns.append(column)
    return columns


def newton_step(columns: list[Point], here: Point) -> Point:
    """What to add to the unknowns. nan if the slopes do not say.

    Cramer's rule or Gaussian elimination. For so few unknowns, NumPy takes longer.
    """
    count = len(here)
    try:
        if count == 2:
            ((a, c), (b, d)), (e, f) = columns, here
            return [(b * f - d * e) / (a * d - b * c), (c * e - a * f) / (a * d - b * c)]
        rows, step = list(map(list, zip(*columns, here, strict=True))), [0.0] * count
        for i in range(count - 1):
            for j in range(i + 1, count):
                if abs(rows[j][i]) > abs(rows[i][i]):
                    rows[i], rows[j] = rows[j], rows[i]
            pivot = rows[i]
            for row in rows[i + 1 :]:
                if factor := row[i] / pivot[i]:
                    for k in range(i + 1, count + 1):
                        row[k] -= factor * pivot[k]
        for i in range(count - 1, -1, -1):
            step[i] = -(rows[i][count] + sum(map(mul, rows[i], step))) / rows[i][i]
    except ZeroDivisionError:
        return [math.nan] * count
    return step


def linear_root(residuals: Residuals, near: Sequence[float], *, unique: bool = False) -> Point | None:
    """The root if the residuals are linear. With `unique`, none where the equations say the same thing."""
    point, here, zero = list(near), residuals(near), None
    if len(point) == 1 and (x := point[0]) and (slope := (residuals([2 * x])[0] - here[0]) / x):  # for speed
        root = x - here[0] / slope
        if root and abs(residuals([root])[0]) <= 1e-13 * abs(slope * root) < math.inf:
            return [root]
    for least in (0, 0, 0, 1):  # a first guess of the wrong size loses digits in the slopes
        sizes = [max(abs(x), least) or 1 for x in point]
        columns = slopes(residuals, point, here, 1.0, sizes)
        if not math.isfinite(sum(map(sum, columns))):
            break
        found = list(map(add, point, newton_step(columns, here)))
        is_found = math.isfinite(sum(found))
        point = found if is_found else [1e8 * size for size in sizes]
        here = residuals(point)
        if is_found and _is_small(here, columns, point, 1e-13):
            return None if unique and _is_singular(columns) else point
        # Against a root at zero no rounding is small, as when a course comes to rest.
        if is_found and _is_small(here, columns, sizes, 1e-14) and not (unique and _is_singular(columns)):
            zero = point
    return zero


def nearby_root(residuals: Residuals, near: Sequence[float]) -> Point | None:
    return _secant(residuals, near[0]) if len(near) == 1 else _newton(residuals, list(near))


def _newton(residuals: Residuals, point: Point) -> Point | None:
    """A step is shortened until it lessens the residuals."""
    here, weights = residuals(point), None
    # An unknown may come to zero, or start there, give or take rounding.
    noise = _NOISE * max(map(abs, point))
    floors = [1e-3 * size if (size := abs(x)) > noise else 1 for x in point]
    for _ in range(_NEWTON_ROUNDS):
        sizes = list(map(max, map(abs, point), floors))
        columns = slopes(residuals, point, here, 1e-7, sizes)
        step, weights = newton_step(columns, here), weights or _weights(columns, sizes)
        length = math.hypot(*map(truediv, step, sizes))
        if not (math.isfinite(length + sum(weights)) and all(weights)):
            return None
        if length < _LAST_STEP:
            point = list(map(add, point, step))
            return point if 1 not in floors or _is_root(residuals, point) else None
        share, worst = min(1, _LONGEST_STEP / length), math.hypot(*map(truediv, here, weights))
        for _ in range(_SHORTENINGS):
            here = residuals(tried := [x + share * way for x, way in zip(point, step, strict=True)])
            if math.hypot(*map(truediv, here, weights)) < worst:
                break
            share /= 3
        else:
            return None
        point = tried
    return None


def _distant_root(residuals: Residuals, near: Sequence[float]) -> Point | None:
    """Powell's method, which is slower than Newton's and gets further from a poor start."""
    from scipy.optimize import root

    sizes, here = [abs(x) or 1 for x in near], residuals(near)
    weights = _weights(slopes(residuals, near, here), sizes)
    if not all(math.isfinite(weight) and weight for weight in weights):
        return None

    def scaled(shares: Sequence[float]) -> Point:
        found = residuals([float(share) * size for share, size in zip(shares, sizes, strict=True)])
        return [r / w if math.isfinite(r) else 1e6 for r, w in zip(found, weights, strict=True)]

    start = [x / size for x, size in zip(near, sizes, strict=True)]
    shares = root(scaled, start, options={"xtol": 1e-13, "maxfev": _MOST_ROUNDS * len(near), "factor": 1}).x
    point = [float(share) * size for share, size in zip(shares, sizes, strict=True)]
    return point if _is_root(residuals, point) else None


def all_roots(residuals: Residuals, ranges: Sequence[Range], usual: Sequence[Range]) -> list[Point]:
    """The distinct roots within `ranges`. Of several unknowns, the search starts within `usual`."""
    if len(ranges) == 1:
        found = [[x] for x in _crossings(lambda x: residuals([x])[0], _grid(*ranges[0]))]
        found = [point for point in found if _is_root(residuals, point)]
    else:
        starts = (
            [_between(*span, _halton(n, _PRIMES[i % len(_PRIMES)])) for i, span in enumerate(usual)]
            for n in range(1, _STARTS + 1)
        )
        found = [point for start in starts if (point := _distant_root(residuals, start))]
        found = [p for p in found if not _is_singular(slopes(residuals, p, residuals(p)), 1e7)]
    distinct: list[Point] = []
    for point in found:
        is_inside = all(low <= x <= high for x, (low, high) in zip(point, ranges, strict=True))
        if is_inside and not any(_is_same(point, other) for other in distinct):
            distinct.append(point)
    return sorted(distinct)


def bracketed_root(function: Callable[[float], float], one: float, other: float) -> float:
    from scipy.optimize import brentq

    try:
        return float(brentq(function, one, other, xtol=1e-300, rtol=1e-14, maxiter=200, disp=False))
    except ValueError:  # it has no value somewhere between
        return math.nan


def _secant(residuals: Residuals, guess: float) -> Point | None:
    """In steps of at most a half, so the root keeps the sign of the guess."""
    before, now = (guess or 1) * 1.01, guess or 1
    earlier = residuals([before])[0]
    for _ in range(_MOST_ROUNDS):
        latest = residuals([now])[0]
        if latest == 0:
            return [now]
        if not math.isfinite(latest) or latest == earlier:
            return None
        step = latest * (now - before) / (earlier - latest)
        before, earlier = now, latest
        now += max(-abs(now) / 2, min(abs(now) / 2, step))
        if abs(step) <= 1e-13 * abs(now):
            return [now] if _is_root(residuals, [now]) else None
    return None


def _crossings(function: Callable[[float], float], grid: list[float]) -> list[float]:
    points = [(x, function(x)) for x in grid]
    points = sorted(points + _edges(function, points))
    points = sorted(points + _dips(function, points))
    pairs = itertools.pairwise(points)
    return [x for x, y in points if y == 0] + [
        bracketed_root(function, x0, x1) for (x0, y0), (x1, y1) in pairs if y0 * y1 < 0
    ]


def _edges(function: Callable[[float], float], points: list[Range]) -> list[Range]:
    """The last points with a value, as at the end of a table, since a root may lie just inside."""
    found = []
    for pair in itertools.pairwise(points):
        (inside, value), (outside, lacking) = sorted(pair, key=lambda point: math.isnan(point[1]))
        if math.isnan(lacking) and not math.isnan(value):
            for _ in range(20):
                middle = (inside + outside) / 2
                inside, outside = (inside, middle) if math.isnan(function(middle)) else (middle, outside)
            found.append((inside, function(inside)))
    return found


def _dips(function: Callable[[float], float], points: list[Range]) -> list[Range]:
    """The bottom of each turn towards zero, where two roots may hide between neighbouring points."""
    from scipy.optimize import minimize_scalar

    found = []
    for (x0, y0), (_, y1), (x2, y2) in zip(points, points[1:], points[2:], strict=False):
        if y0 * y1 > 0 and y1 * y2 > 0 and abs(y0) > abs(y1) * (1 + 1e-9) < abs(y2):
            turn = minimize_scalar(
                lambda x, side=y1: function(float(x)) / side,
                bounds=(x0, x2),
                options={"xatol": 1e-7 * (x2 - x0), "maxiter": _MOST_ROUNDS},
            )
            found.append((float(turn.x), function(float(turn.x))))
    return found


def _grid(low: float, high: float) -> list[float]:
    """Even between two ends. Towards no end it grows by factors, most finely where results usually lie."""
    if math.isfinite(low) and math.isfinite(high):
        return [low + (high - low) * i / _GRID for i in range(_GRID)] + [high]
    powers = [*range(-24, -3), *(i / 8 for i in range(-24, 40)), *range(5, 25)]
    sizes = [side * 10.0**power for power in powers for side in (-1, 1)]
    ends = [end for end in (low, high) if math.isfinite(end)]
    return sorted({x for x in (0.0, *sizes, *ends) if low <= x <= high})


def _between(low: float, high: float, share: float) -> float:
    return float(low * (high / low) ** share if low > 0 else low + (high - low) * share)


def _halton(index: int, base: int) -> float:
    return (index % base + _halton(index // base, base)) / base if index else 0.0


def _is_root(residuals: Residuals, point: Point) -> bool:
    """A pole or a jump changes sign too, but leaves a residual."""
    here = residuals(point)
    if not any(here):
        return True
    return any(_is_small(here, slopes(residuals, point, here, s), point, _CONVERGED) for s in (1e-6, -1e-6))


def _is_small(here: Point, columns: list[Point], point: Point, share: float) -> bool:
    return all(map(le, map(abs, here), _weights(columns, [share * x for x in point])))


def _weights(columns: list[Point], sizes: Sequence[float]) -> Point:
    return [sum(map(abs, map(mul, row, sizes))) for row in zip(*columns, strict=True)]


def _is_singular(columns: list[Point], worst: float = _WORST_CONDITION) -> bool:
    if len(columns) == 1:
        return False
    import numpy as np

    matrix = np.array(columns)
    with np.errstate(all="ignore"):
        for axis in (1, 0, 1, 0):
            matrix = matrix / np.abs(matrix).max(axis=axis, keepdims=True)
        return not (np.isfinite(matrix).all() and np.linalg.cond(matrix) < worst)


def _is_same(one: Point, other: Point) -> bool:
    return all(math.isclose(x, y, rel_tol=_SAME_ROOT) for x, y in zip(one, other, strict=True))
