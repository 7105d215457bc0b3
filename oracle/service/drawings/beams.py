"""Beams, with their bent shapes dashed."""

import math

from oracle.service.drawings.sketch import Point, Sketch, Texts, sign


def simple_beam(sketch: Sketch, values: Texts) -> None:
    sense = sign(values, "q") or 1
    sketch.curve(lambda s: (35 + 250 * s, 100 + 26 * sense * math.sin(math.pi * s)), "ghost")
    sketch.line((35, 100), (285, 100), style="member")
    sketch.spread_load(lambda s: (35 + 250 * s, 100), "q", sense)
    sketch.pin(35, 100)
    sketch.pin(285, 100, slides=True)
    sketch.text(160, 144, "displacement")
    sketch.dimension((35, 168), (285, 168), "length")
    sketch.rectangle_section(332, 100)


def _sag(action: str, is_pinned: bool, s: float) -> float:
    """Give the elastic line, with a height of about 1."""
    if action == "rotation":
        return 2.6 * s * (1 - s) * (2 - s) if is_pinned else 6.75 * s * (1 - s) ** 2
    if action == "settlement":
        return s * s * (3 - s) / 2 if is_pinned else s * s * (3 - 2 * s)
    return 3.85 * s * s * (1 - s) * (3 - 2 * s) if is_pinned else 16 * (s * (1 - s)) ** 2


def frame_member(sketch: Sketch, values: Texts) -> None:
    action, sense = values.get("action", ""), sign(values, "magnitude") or 1
    is_pinned = values.get("support") == "fixed-pinned"
    sketch.curve(lambda s: (70 + 260 * s, 105 + 24 * sense * _sag(action, is_pinned, s)), "ghost")
    sketch.line((72, 105), (328, 105), style="member")
    sketch.ground((70, 81), (70, 129))
    if is_pinned:
        sketch.pin(330, 105, slides=True)
    else:
        sketch.ground((330, 129), (330, 81))
    if action == "rotation":
        sketch.moment(66, 105, *(115, 275)[::sense])
        sketch.text(66, 62, "rotation", "load")
    elif action == "settlement":
        sketch.arrow((358, 100), (358, 142), sense)
        sketch.text(358, 72, "settlement", "load")
    elif action == "uniform-load":
        sketch.spread_load(lambda s: (78 + 244 * s, 105), "uniform load", sense)
    else:
        sketch.arrow((200, 48), (200, 101), sense)
        sketch.text(200, 40, "point load", "load")
    for x, name in ((70, "A"), (200, "C"), (330, "B")):
        sketch.text(x, 158, name)
    sketch.dimension((70, 175), (330, 175), "length")


def pure_bending(sketch: Sketch, values: Texts) -> None:
    sense = sign(values, "M") or 1
    sketch.box(55, 85, 215, 135, "body")
    sketch.line((48, 110), (222, 110), style="ghost")
    sketch.moment(52, 110, *(115, 245)[::sense])
    sketch.moment(218, 110, *(65, -65)[::sense])
    sketch.text(30, 72, "M", "load")
    sketch.text(240, 72, "M", "load")
    sketch.text(135, 104, "neutral axis", "thin")

    def round_section(part: float) -> Point:
        angle = 2 * math.pi * part
        return 305 + 26 * math.cos(angle), 110 + 45 * math.sin(angle)

    if values.get("section") == "ellipse":
        sketch.curve(round_section, "body", closed=True)
    elif values.get("section") == "diamond":
        sketch.line(*(round_section(n / 4) for n in range(4)), style="body", closed=True)
    else:
        sketch.box(279, 65, 331, 155, "body")
    sketch.line((272, 110), (338, 110), style="ghost")
    sketch.dimension((346, 65), (346, 155), "depth")
    sketch.dimension((279, 168), (331, 168), "width")
