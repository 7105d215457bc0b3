"""Times a whole `diff` of the listings of Abaqus, FEBio and Code_Aster, at two sizes.

Ten times the file may take 12 times as long, and three times its size in memory beyond what a short
file needs.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, cost, costs

MEGABYTES, PLACES = 50, 500
#: What stands above each block, the form of a row, and the column of the axial stress.
FORMS = {
    "Abaqus": (
        "\n INCREMENT 1 SUMMARY\n STEP TIME COMPLETED {0} , TOTAL TIME COMPLETED {0}\n\n"
        " THE FOLLOWING TABLE IS PRINTED AT THE INTEGRATION POINTS\n\n"
        "    ELEMENT  PT FOOT-   S11   S22   S33   S12   S13   S23\n   NOTE\n\n",
        "{:12}   1    " + "{:12.4E}" * 6,
        "S11",
    ),
    "FEBio": (
        "*Step  = 1\n*Time  = {0}\n*Data  = sx;sy;sz;sxy;syz;sxz\n",
        "{}" + " {:.12g}" * 6,
        "sx",
    ),
    "Code_Aster": (
        "\n ------>\n CHAMP AUX NOEUDS DE NOM SYMBOLIQUE  SIGM_NOEU\n"
        " NUMERO D'ORDRE: 1 INST: {0}\n NOEUD     SIXX   SIYY   SIZZ   SIXY   SIXZ   SIYZ\n",
        " N{:<7}" + "{:22.14E}" * 6,
        "SIXX",
    ),
}


def write(path: Path, code: str, megabytes: float) -> None:
    """The relaxation of `norton-relaxation/cubic`, with round-off in the other components."""
    head, row, _ = FORMS[code]

    def block(time: float) -> str:
        stress = 100 / (1 + 2 * time) ** 0.5
        rest = [(time + n) / 7e13 for n in range(1, 6)]
        rows = (row.format(place + 1, stress, *rest) for place in range(PLACES))
        return head.format(time) + "\n".join(rows) + "\n"

    steps = max(int(megabytes * 2**20 / len(block(1 / 3))), 5)
    with path.open("w") as file:
        file.writelines(block(round(4 * step / (steps - 1), 4)) for step in range(steps))


def main() -> None:
    growth, memory = [], []
    with TemporaryDirectory() as folder:
        for code, (_, _, column) in FORMS.items():
            commands = {}
            for size in (MEGABYTES / 10, MEGABYTES, 0.1):
                path = str(Path(folder, f"{size}.out"))
                # A child's peak memory would count its parent's.
                cost((sys.executable, __file__, path, code, str(size)))
                diff = "diff", "norton-relaxation/cubic", path, f"--map=stress={column}"
                commands[f"{code}, {size:g} MB"] = *ORACLE, *diff
            tenth, whole, least = costs(commands, 1).values()
            growth.append(whole.seconds / tenth.seconds)
            memory.append((whole.megabytes - least.megabytes) / MEGABYTES)
    hold(
        Figure("`diff` of a 50 MB Abaqus, FEBio or Code_Aster listing, against 5 MB", growth, 12),
        Figure("peak memory beyond that for a short file, against the file's size", memory, 3),
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write(Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]))
    else:
        main()
