"""Writes the meshes that the beam and column decks include: `python meshes.py`.

Each is the left half of a pinned bar, as a thin plane-stress slice of 8-node elements. CalculiX's
beam elements, and thick slices, are too stiff for these problems.
"""

from math import cos, pi, sin
from pathlib import Path


def half_bar(length: float, depth: float, bow: float, along: int, across: int) -> str:
    """Give the nodes and elements, with node sets at the end (PIN) and at midspan (CUT, MID)."""
    columns, rows = 2 * along + 1, 2 * across + 1

    def node(column: int, row: int) -> int:
        return 100 * column + row + 1

    lines = [f"** Written by meshes.py: length {length}, depth {depth}, bow {bow}.", "*NODE"]
    for column in range(columns):
        angle = pi / 2 * column / (columns - 1)
        slope = bow * pi / length * cos(angle)
        for row in range(0, rows, 1 + column % 2):
            height = depth * (row / (rows - 1) - 0.5)
            x, y = length * angle / pi - height * slope, bow * sin(angle) + height
            lines.append(f"{node(column, row)}, {x:.9f}, {y:.9f}")
    lines.append("*ELEMENT, TYPE=CPS8R, ELSET=BAR")
    shape = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    corners = [(2 * i, 2 * j) for i in range(along) for j in range(across)]
    for number, (column, row) in enumerate(corners, 1):
        lines.append(", ".join(map(str, [number, *(node(column + i, row + j) for i, j in shape)])))
    last = columns - 1
    lines += ["*NSET, NSET=PIN", str(node(0, across)), "*NSET, NSET=MID", str(node(last, across))]
    lines += ["*NSET, NSET=CUT, GENERATE", f"{node(last, 0)}, {node(last, rows - 1)}"]
    lines += ["*ELSET, ELSET=TOP, GENERATE", f"{across}, {len(corners)}, {across}"]
    return "\n".join(lines) + "\n"


MESHES = {
    "beam_mesh.inp": half_bar(length=100, depth=2, bow=0, along=8, across=4),
    "column_mesh.inp": half_bar(length=160, depth=2, bow=0.00288, along=6, across=2),
}

if __name__ == "__main__":
    for name, text in MESHES.items():
        Path(__file__).with_name(name).write_text(text)
