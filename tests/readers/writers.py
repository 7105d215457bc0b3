"""Write a table in each format and file form, so that tests can read it back.

Every number has at most five significant digits, which the coarsest format still holds exactly.
The expected values of a round trip are thus the written ones.
"""

import bz2
import csv
import gzip
import io
import json
import lzma
import random

import numpy as np
import openpyxl

from oracle.readers.options import ReadOptions
from oracle.readers.reading import read_bytes

NAMES = ["time", "stress", "strain"]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "run", ReadOptions(**options))


def names(table):
    return [column.name for column in table.columns]


def rows(table):
    """The table's rows, with None for each fault."""
    for column in table.columns:
        assert list(column.faults) == np.flatnonzero(~np.isfinite(column.values)).tolist()
    grid = np.column_stack([column.values for column in table.columns]).tolist()
    return [[None if value != value else value for value in row] for row in grid]


def random_rows(seed, count=None, powers=(0, 0, 0, 1, 3, 7, -3, -9, -30, -114, 120)):
    rng = random.Random(seed)

    def number():
        return float(f"{rng.choice('+-')}{rng.randint(10000, 99999)}e{rng.choice(powers) - 4}")

    return [
        [(step + 1) / 4, number(), rng.choice([0.0, number(), number()])]
        for step in range(count or rng.randint(3, 12))
    ]


def lines(table, cell=repr, gap=",", start="", end="\n"):
    return "".join(start + gap.join(map(cell, row)) + end for row in table)


def fortran(value, letter="E", width=14):
    mantissa, power = f"{value:.6E}".split("E")
    return (mantissa + (letter if len(power) == 3 else "") + power).rjust(width)


def comma(value):
    return repr(value).replace(".", ",")


def engineering(value):
    mantissa, power = f"{abs(value):.4e}".split("e")
    digits, shift = mantissa.replace(".", ""), int(power) % 3
    whole = "-" * (value < 0) + digits[: shift + 1]
    exponent = f"E{int(power) - shift:+03d}" if int(power) != shift else ""
    return f"{whole:>9}.{digits[shift + 1 :].rstrip('0') + exponent:<9}"


def plain_csv(table):
    return "time,stress,strain\n" + lines(table)


def quoted(table):
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_ALL).writerows([NAMES, *table])
    return stream.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, content in sheets:
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def by_name(table):
    return dict(zip(NAMES, map(list, zip(*table, strict=True)), strict=True))


def records(table):
    return [dict(zip(NAMES, row, strict=True)) for row in table]


def calculix(table):
    return "".join(
        f"\n total mass moment of inertia (xx,yy) for set ALL and time {fortran(t)}\n\n"
        f"      {fortran(a)}{fortran(b)}\n"
        for t, a, b in table
    )


def oofem(table):
    return "#### www.oofem.org ###\n" + "".join(
        f"\nOutput for time {t:.8e} \n\nDofManager output:\n------\nNode    1 (   1):\n"
        f"  dof 1   d {a: .8e}\n  dof 2   d {b: .8e}\n"
        for t, a, b in table
    )


def ansys(table):
    page = (
        "\n *** ANSYS - ENGINEERING ANALYSIS SYSTEM ***\n 00000000  VERSION=LINUX x64  CP=  0.5\n\n"
        "          ***** ANSYS POST26 VARIABLE LISTING *****\n\n"
        "    TIME           1 S   X       1 EPCRX\n                stress        strain\n"
    )
    return "".join(page + lines(table[i : i + 5], fortran, "") for i in range(0, len(table), 5))


def opensees(table):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n <OpenSees>\n'
        "<TimeOutput><ResponseType>time</ResponseType></TimeOutput>\n"
        '<NodeOutput nodeTag="2">\n<ResponseType>D1</ResponseType><ResponseType>D2</ResponseType>'
        f"</NodeOutput>\n<Data>\n{lines(table, gap=' ', start='    ')}    </Data>\n</OpenSees>\n"
    )


#: By the reader that must be detected. All of these are text, with any encoding and line end.
NATIVE = {
    "abaqus": lambda t: (
        f"\n{'X':>19}{'stress':>21}{'strain':>19}\n\n{lines(t, engineering, '', ' ' * 8)}\n\n"
    ),
    "ansys": ansys,
    "calculix": calculix,
    "code-aster": lambda t: "#\n#-------\n#\n INST  SIXX  EPXX\n" + lines(t, fortran, ""),
    "comsol": lambda t: "% Version,COMSOL 6.1\n% Time (s),Stress, x (Pa),e (1)\n" + lines(t),
    "json": lambda t: json.dumps(by_name(t), indent=1),
    "ls-prepost": lambda t: "History,S\nTime,A1,A2,\n" + lines(t, "{:20.10e}".format, end=",\n"),
    "mtest": lambda t: "# first column: time\n# 2 column: s\n# 3 column: e\n" + lines(t, gap=" "),
    "oofem": oofem,
    "opensees": opensees,
}

#: Forms of text that must all give the columns NAMES.
TEXT = {
    "comma": plain_csv,
    "quoted": quoted,
    "tabs": lambda t: "time\tstress\tstrain\n" + lines(t, gap="\t"),
    "padded": lambda t: "time , stress , strain\n" + lines(t, gap=" , "),
    "blanks": lambda t: "# time stress strain\n" + lines(t, gap="   ", start=" "),
    "markdown": lambda t: (
        "| time | stress | strain |\n|---|---|---|\n" + lines(t, gap=" | ", start="| ", end=" |\n")
    ),
    "decimal commas": lambda t: "time;stress;strain\n" + lines(t, comma, ";"),
    "decimal commas, tabs": lambda t: "time\tstress\tstrain\n" + lines(t, comma, "\t"),
    "decimal commas, blanks": lambda t: "time stress strain\n" + lines(t, comma, " "),
    "decimal commas, quoted": lambda t: (
        "time,stress,strain\n" + lines(t, lambda v: f'"{comma(v)}"')
    ),
    "sep line": lambda t: "sep=;\ntime;stress;strain\n" + lines(t, gap=";"),
    "title": lambda t: "Creep test 3, run 2,,\n,,\nE,2e5,\n\n" + plain_csv(t),
    "units row": lambda t: "time,stress,strain\nh,MPa,-\n" + lines(t),
    "empty rows": lambda t: "time,stress,strain\n" + lines(t, end="\n,,\n\n"),
    "trailing commas": lambda t: "time,stress,strain,\n" + lines(t, end=",\n"),
    "summary": lambda t: plain_csv(t) + "Total,1.5,2.5\n\nEnd of run\n",
    "repeated header": lambda t: plain_csv(t[:2]) + plain_csv(t[2:]),
    "no last newline": lambda t: plain_csv(t).rstrip(),
    "typeset minus": lambda t: plain_csv(t).replace("-", "−"),
    "fortran": lambda t: "time stress strain\n" + lines(t, lambda v: fortran(v, "D"), ""),
    "run together": lambda t: "time stress strain\n" + lines(t, lambda v: fortran(v, width=13), ""),
    "json records": lambda t: json.dumps(records(t)),
    "json lines": lambda t: "".join(json.dumps(record) + "\n" for record in records(t)),
    "json rows": lambda t: json.dumps([NAMES, *t]),
    "json split": lambda t: json.dumps({"tables": [{"columns": NAMES, "rows": t}]}),
    "json nested": lambda t: json.dumps({"solver": "x", "result": {"history": by_name(t)}}),
    "json indexed": lambda t: json.dumps({k: dict(enumerate(v)) for k, v in by_name(t).items()}),
}

BINARY = {
    "xlsx": lambda t: workbook(("Run", [["Title"], [], NAMES, ["h", "MPa", "-"], *t])),
    "npz": lambda t: saved(np.savez_compressed, **by_name(t)),
    "npy": lambda t: saved(np.save, np.array(list(map(tuple, t)), [(n, ">f8") for n in NAMES])),
    "gzip": lambda t: gzip.compress(plain_csv(t).encode(), mtime=0),
    "bzip2": lambda t: bz2.compress(plain_csv(t).encode()),
    "xz": lambda t: lzma.compress(plain_csv(t).encode(), preset=0),
}

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


def as_saved(text, seed):
    """The text in one of the encodings and with one of the line ends."""
    ends = ["\n", "\r\n", "\r", "\r\r\n", "\n"][seed % 5]
    return text.replace("\r\n", "\n").replace("\n", ends).encode(ENCODINGS[seed % 6])


SPLICES = [
    *(bytes([code]) for code in b'\n\r\t\0\xff ",;#%-+.eD*[]{}<>'),
    *(b"NaN", b"1e999", b"\n\n", b"9" * 30, "٣".encode(), "²".encode()),
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        data = rng.choice(
            [
                data[:at] + rng.choice(SPLICES) + data[at:],
                data[:at] + rng.choice(SPLICES) + data[at + 1 :],
                data[:at] + data[at + rng.randint(1, 30) :],
                data[:at] + data[other : other + 60] + data[at:],
                data[:at],
            ]
        )
    return data
