"""Charts as inline SVG, for feedback pages and reports. They need nothing but the standard library."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence

from grader.errors import RadgraderError
from grader.figures import svg
from grader.figures.chart_frame import Frame, round_step, scale_for
from grader.figures.geometry import Point

_COLOURS = ("#1f63a8", "#c2410c", "#1a1a1a", "#15803d", "#86399b")
_DASHES = ("none", "8 5", "2 4", "10 4 2 4", "4 3", "14 4")
_MOST_POINTS = 400
_LARGEST = 1e300  # beyond this the span of an axis overflows
_MOST_BINS = 12
_LEGEND_ROW = 20
_BAR_ROW = 24


def line_chart(
    series: Mapping[str, Sequence[Point]], x_label: str, y_label: str, *, title: str, numbered: bool = True
) -> str:
    """Named curves with a legend. Points that are not finite are left out."""
    curves = {
        name: _thinned([(x, y) for x, y in points if abs(x) < _LARGEST and abs(y) < _LARGEST])
        for name, points in series.items()
    }
    xs, ys = zip(*([point for curve in curves.values() for point in curve] or [(0, 0), (1, 1)]), strict=True)
    frame = Frame(scale_for(min(xs), max(xs)), scale_for(min(ys), max(ys), widen=True), numbered)
    body = frame.draw(x_label, y_label)
    legend_x, legend_y = frame.left, frame.height + 10
    for index, (name, curve) in enumerate(curves.items()):
        colour, dash = _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]
        pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dash}"'
        if len(set(curve)) == 1:
            x, y = frame.across(curve[0][0]), frame.down(curve[0][1])
            body.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}"/>')
        elif curve:
            places = " ".join([f"{frame.across(x):.1f},{frame.down(y):.1f}" for x, y in curve])
            body.append(f'<polyline points="{places}" stroke-linejoin="round" {pen}/>')
        entry_width = 36 + len(name) * svg.CHARACTER_WIDTH
        if index and legend_x + entry_width > svg.WIDTH:
            legend_x, legend_y = frame.left, legend_y + _LEGEND_ROW
        body.append(f'<path d="M{legend_x:.1f} {legend_y}h30" {pen}/>')
        body.append(svg.text(legend_x + 36, legend_y + 4, name, "start", svg.WIDTH - legend_x - 36))
        legend_x += entry_width + 14
    return svg.document(title, legend_y + 12, body)


def _thinned(points: list[Point]) -> list[Point]:
    """The ends, and the lowest and highest of each stretch, so that no peak is lost."""
    if len(points) <= _MOST_POINTS:
        return points
    ys, stretch = [y for _, y in points], math.ceil(2 * len(points) / (_MOST_POINTS - 2))
    kept = {0, len(points) - 1}
    for start in range(0, len(points), stretch):
        part = ys[start : start + stretch]
        kept |= {start + part.index(min(part)), start + part.index(max(part))}
    return [points[i] for i in sorted(kept)]


def histogram(values: Iterable[float], low: float, high: float, x_label: str, *, title: str) -> str:
    """Counts in bins of a round width. A value beyond `low` or `high` counts in the end bin."""
    if not -_LARGEST < low <= high < _LARGEST:
        raise RadgraderError(f"a histogram cannot run from {low:g} to {high:g}")
    if math.isclose(low, high, abs_tol=1e-100):
        high = low + max(1, abs(low))
    width = round_step(high - low, _MOST_BINS)
    counts = [0] * math.ceil((high - low) / width - 1e-9)
    for value in values:
        if not math.isnan(value):
            counts[min(int((min(max(value, low), high) - low) / width + 1e-9), len(counts) - 1)] += 1
    frame = Frame(scale_for(low, high), scale_for(0, max(*counts, 1), widen=True, smallest_step=1))
    body = frame.draw(x_label, "Count")
    for index, count in enumerate(counts):
        if count:
            start, end = low + index * width, min(low + (index + 1) * width, high)
            left, right, top = frame.across(start) + 1, frame.across(end) - 1, frame.down(count)
            tip = f"{start:g} to {end:g}: {count}"
            body.append(svg.bar(left, top, max(right - left, 2), frame.bottom - top, _COLOURS[0], tip))
    return svg.document(title, frame.height, body)


def bar_chart(
    bars: Sequence[tuple[str, float]], maximum: float, *, title: str, format: Callable[[float], str]
) -> str:
    """Horizontal bars, each with its name and its value. A full bar stands for `maximum`."""
    written = [format(value) for _, value in bars]
    name_room = max((len(name) for name, _ in bars), default=0) * svg.CHARACTER_WIDTH
    value_room = min(max(map(len, written), default=0) * svg.CHARACTER_WIDTH, svg.WIDTH * 0.3)
    names_above = name_room > svg.WIDTH * 0.4
    left, row = (4, _BAR_ROW + 18) if names_above else (name_room + 12, _BAR_ROW)
    length = svg.WIDTH - left - value_room - 16
    body = []
    for index, (name, value) in enumerate(bars):
        top = (index + 1) * row - 18
        share = min(value, maximum) / maximum if value > 0 and 0 < maximum < math.inf else 0
        body += [
            svg.text(left, top - 5, name, "start")
            if names_above
            else svg.text(left - 6, top + 13, name, "end"),
            svg.bar(left, top, length, 17, "#e8ecf1"),
            svg.bar(left, top, length * share, 17, _COLOURS[0]),
            svg.text(svg.WIDTH - 4, top + 13, written[index], "end", value_room),
        ]
    return svg.document(title, 5 + len(bars) * row, body)
