"""The strokes of an engineer's sketch, as SVG. y points down, and style.css gives the colours."""

import math
from collections.abc import Callable, Mapping

from markupsafe import Markup, escape

Point = tuple[float, float]
#: A problem's parameters, as the user typed them.
Texts = Mapping[str, str]


def sign(values: Texts, name: str) -> int:
    """Give 0 for a parameter that is zero or absent. The solver refuses text that is no number."""
    text = values.get(name, "").lower()
    if not text.replace("d", "e").replace("/", "e").partition("e")[0].strip("+-.0"):
        return 0
    return -1 if text.startswith("-") else 1


class Sketch:
    def __init__(self) -> None:
        self._parts: list[str] = []

    def svg(self, label: str) -> Markup:
        opening = '<svg class="sketch" viewBox="0 0 400 220" role="img" aria-label="{}">'
        return Markup(opening).format(label) + Markup("".join(self._parts) + "</svg>")

    def line(self, *points: Point, style: str = "", closed: bool = False) -> None:
        steps = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
        self._parts.append(f'<path class="{style}" d="M{steps}{"Z" * closed}"/>')

    def curve(self, at: Callable[[float], Point], style: str = "", closed: bool = False) -> None:
        self.line(*(at(step / 48) for step in range(49)), style=style, closed=closed)

    def box(self, left: float, top: float, right: float, bottom: float, style: str) -> None:
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        self.line(*corners, style=style, closed=True)

    def joint(self, x: float, y: float, radius: float = 3.5) -> None:
        self._parts.append(f'<circle class="joint" cx="{x:.1f}" cy="{y:.1f}" r="{radius}"/>')

    def text(self, x: float, y: float, words: str, style: str = "", anchor: str = "middle") -> None:
        place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
        self._parts.append(f'<text class="{style}" {place}>{escape(words)}</text>')

    def head(self, behind: Point, tip: Point, style: str) -> None:
        angle = math.atan2(tip[1] - behind[1], tip[0] - behind[0])
        size = 10 if style == "load" else 7
        barbs = [
            (tip[0] - size * math.cos(angle + turn), tip[1] - size * math.sin(angle + turn))
            for turn in (-0.38, 0.38)
        ]
        self.line(tip, *barbs, style=f"{style} head", closed=True)

    def arrow(self, tail: Point, tip: Point, sense: int = 1, style: str = "load") -> None:
        """A negative `sense` turns it round."""
        tail, tip = (tip, tail) if sense < 0 else (tail, tip)
        short = 1 - 4 / math.dist(tail, tip)
        neck = (tail[0] + (tip[0] - tail[0]) * short, tail[1] + (tip[1] - tail[1]) * short)
        self.line(tail, neck, style=style)
        self.head(tail, tip, style)

    def moment(self, x: float, y: float, start: float, end: float) -> None:
        """Draw an arc between two angles, in degrees clockwise from the right."""

        def at(part: float) -> Point:
            angle = math.radians(start + (end - start) * part)
            return x + 30 * math.cos(angle), y + 30 * math.sin(angle)

        self.curve(lambda part: at(0.93 * part), "load")
        self.head(at(0.85), at(1), "load")

    def dimension(self, start: Point, end: Point, name: str) -> None:
        self.arrow(start, end, style="thin")
        self.head(end, start, "thin")
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[1] == end[1]:
            self.text(x, y + 15, name, "thin")
        else:
            self.text(x + 6, y + 4, name, "thin", "start")

    def ground(self, start: Point, end: Point) -> None:
        """Hatch the side that is on the right hand, going from `start` to `end`."""
        self.line(start, end)
        length = math.dist(start, end)
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        for distance in range(6, int(length) + 1, 6):
            x, y = start[0] + dx * distance, start[1] + dy * distance
            self.line((x, y), (x - 6 * (dx + dy), y + 6 * (dx - dy)), style="thin")

    def pin(self, x: float, y: float, slides: bool = False) -> None:
        self.line((x, y), (x - 10, y + 16), (x + 10, y + 16), style="joint", closed=True)
        for offset in (-6, 6) if slides else ():
            self.joint(x + offset, y + 19, 3)
        level = y + 16 + 6 * slides
        self.ground((x - 15, level), (x + 15, level))
        self.joint(x, y)

    def spread_load(self, at: Callable[[float], Point], name: str, sense: int = 1) -> None:
        """Press down on a curve."""
        self.curve(lambda part: (at(part)[0], at(part)[1] - 30), "load")
        for step in range(11):
            x, y = at(step / 10)
            self.arrow((x, y - 30), (x, y - 4), sense)
        self.text(at(0.5)[0], at(0.5)[1] - 38, name, "load")

    def rectangle_section(self, x: float, y: float) -> None:
        self.box(x - 11, y - 18, x + 11, y + 18, "body")
        self.dimension((x + 20, y - 18), (x + 20, y + 18), "depth")
        self.text(x, y + 32, "width", "thin")
