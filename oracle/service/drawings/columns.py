"""Pinned columns, lying down."""

import math
from collections.abc import Callable
from functools import partial

from oracle.service.drawings.sketch import Point, Sketch, Texts, sign

_LEFT, _SPAN, _LEVEL = 45, 270, 115


def _axis(first: float, second: float, s: float, offset: float = 0) -> Point:
    waves = first * math.sin(math.pi * s) + second * math.sin(2 * math.pi * s)
    return _LEFT + _SPAN * s, _LEVEL - waves + offset


def _supports(sketch: Sketch, load: str, eccentricity: int = 0) -> None:
    right = _LEFT + _SPAN
    level = _LEVEL + 12 * eccentricity
    if eccentricity:
        for x in (_LEFT, right):
            sketch.line((x, _LEVEL), (x, level), style="flange")
        sketch.arrow((_LEFT - 42, level), (_LEFT - 8, level))
        sketch.text(right + 46, level + 20, "eccentricity", "thin")
    sketch.pin(_LEFT, _LEVEL)
    sketch.pin(right, _LEVEL, slides=True)
    sketch.arrow((right + 62, level), (right + 9, level))
    sketch.text(right + 44, level - 10, load, "load")
    sketch.dimension((_LEFT, 190), (right, 190), "length")


def _bow(sketch: Sketch, values: Texts, clearance: float = 3) -> Callable[..., Point]:
    first, second = 28 * sign(values, "bow"), 12 * sign(values, "bow2")
    sketch.line((_LEFT, _LEVEL), (_LEFT + _SPAN, _LEVEL), style="ghost")
    if first:
        height = _LEVEL - first + math.copysign(clearance, first)
        sketch.dimension((180, _LEVEL), (180, height), "bow")
    return partial(_axis, first, second)


def _foundation(sketch: Sketch, axis: Callable[[float], Point]) -> None:
    for part in (0.14, 0.28, 0.42, 0.66, 0.8):
        x, top = axis(part)
        coils = [(x + 4 * (-1) ** n, top + (164 - top) * (n + 2) / 10) for n in range(7)]
        sketch.line((x, top), *coils, (x, 164), style="thin")
    sketch.ground((72, 164), (275, 164))
    sketch.text(185, 155, "kappa", "thin")


def solid_column(sketch: Sketch, values: Texts, load: str = "P") -> None:
    axis = _bow(sketch, values)
    if sign(values, "kappa"):
        _foundation(sketch, axis)
    sketch.curve(axis, "member")
    if sign(values, "q"):
        # A positive q bends the bar to the side of a positive bow, which is up.
        sketch.spread_load(axis, "q", -sign(values, "q"))
    _supports(sketch, load, sign(values, "eccentricity"))
    sketch.rectangle_section(332, 30)


def elastica(sketch: Sketch, values: Texts) -> None:
    steps = 60
    points: list[Point] = [(_LEFT, 160)]
    for step in range(steps):
        slope = 1.05 * math.cos(math.pi * (step + 0.5) / steps)
        x, y = points[-1]
        points.append((x + _SPAN / steps * math.cos(slope), y - _SPAN / steps * math.sin(slope)))
    end, (middle, top) = points[-1][0], points[steps // 2]
    sketch.line((_LEFT, 160), (end, 160), style="ghost")
    sketch.line(*points, style="member")
    sketch.pin(_LEFT, 160)
    sketch.pin(end, 160, slides=True)
    sketch.joint(_LEFT + _SPAN, 160)
    sketch.arrow((_LEFT + _SPAN - 6, 160), (end + 9, 160))
    sketch.text(end + 42, 148, "shortening", "load")
    sketch.dimension((middle, 160), (middle, top + 3), "deflection")
    sketch.dimension((_LEFT, 198), (_LEFT + _SPAN, 198), "length")
    sketch.rectangle_section(332, 50)


def _flanges(sketch: Sketch, axis: Callable[..., Point]) -> None:
    for step in range(19):
        sketch.line(axis(step / 18, -7), axis(step / 18, 7), style="thin")
    for offset in (-7, 7):
        sketch.curve(partial(axis, offset=offset), "flange")


def flanged_column(sketch: Sketch, values: Texts) -> None:
    _flanges(sketch, _bow(sketch, values, clearance=8))
    _supports(sketch, "P")
    sketch.line((332, 22), (332, 58), style="thin")
    for y in (22, 58):
        sketch.box(320, y - 3, 344, y + 3, "body")
    sketch.dimension((353, 22), (353, 58), "depth")
    sketch.text(314, 26, "area", "thin", "end")


def unloading_column(sketch: Sketch, values: Texts) -> None:
    axis = partial(_axis, 24, 0)
    _flanges(sketch, axis)
    sketch.curve(lambda s: axis(0.28 + 0.44 * s, -7), "unloading")
    sketch.text(180, 68, "the convex flange unloads")
    x, y = axis(0.28, 7)
    sketch.line((x, y), (x, 162), style="ghost")
    sketch.dimension((_LEFT, 157), (x, 157), "xi1 × length")
    _supports(sketch, "zeta P_euler")
