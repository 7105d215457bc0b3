"""Text in any encoding, with any line ends, turned into UTF-8 lines."""

import codecs
import re

from oracle.readers.source import Source

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([-\w]{1,30})""")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_COLOUR = re.compile(rb"\x1b\[[\d;]*m")
_LONE_CR = re.compile(rb"\r(?!\n)")
# Text pasted from a web page is aligned with these. Between digits they may group thousands.
_HARD_SPACE = re.compile(rb"\xc2\xa0(?:(?<!\d..)|(?!\d{3}))")
_KNOWN_BINARIES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as plain xlsx or CSV",
    b"\x89HDF": "an HDF5 file; export the curve as text",
    b"PK\x03\x04": "a zip archive but neither xlsx nor npz; unpack it first",
    b"%PDF-": "a PDF document",
    **{b"\x80" + bytes([v]): "a pickle, which is never loaded" for v in range(2, 6)},
}
# A header is too short for statistical detection. Each entry is a code page, a word of its
# script, and the characters that speak against it.
_CODE_PAGES = (
    ("cp1251", "[А-я][а-я]{2}", "[^\0-\x7fА-яЁё°№«»µ·–—\xa0]|[A-Za-z][А-я]{2}"),
    ("gb2312", "[一-鿿]{2}", "[A-Za-z][一-鿿][a-z]"),
    ("cp932", "[぀-ヿ一-鿿]{2}", "[｡-ﾟ]"),
)


def decode(source: Source) -> bytes:
    is_ascii = source.data.isascii()
    data = _to_utf8(source, is_ascii).removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    data = _COLOUR.sub(b"", data) if b"\x1b" in data else data
    start = data[:8192]
    if b"\0" in start or len(_CONTROL.findall(start)) > 2 + len(start) // 100:
        raise source.error("it is a binary file, not text in a known format")
    if b"\r" in data and _LONE_CR.search(data):
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    is_plain = is_ascii and data is source.data
    return data if is_plain or b"\xc2" not in data else _HARD_SPACE.sub(b" ", data)


def _to_utf8(source: Source, is_ascii: bool) -> bytes:
    data = source.data
    for magic, kind in _KNOWN_BINARIES.items():
        if data.startswith(magic):
            raise source.error(f"it is a binary file: {kind}")
    encoding = source.options.encoding or _wide_encoding(data)
    if encoding is None:
        if is_ascii or _decoded(data, "utf-8") is not None:
            return data
        if declared := _DECLARED.match(data):
            encoding = declared[1].decode()
        else:
            encoding = _code_page(data)
            source.warn(
                f"the text is not UTF-8 and was read as {encoding}; --encoding names another"
            )
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        raise source.error(
            f"byte {error.start + 1} is not valid {encoding}: the file is binary or cut short, "
            "or --encoding must name its encoding"
        ) from None
    except (LookupError, ValueError):
        raise source.error(
            f"cannot decode text as {encoding!r}; --encoding takes names such as utf-8 and cp1252"
        ) from None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, digits show as every second byte being zero.
    even, odd = data[0:4096:2], data[1:4096:2]
    for low, high, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if high.count(0) > 0.6 * len(high) and low.count(0) < 0.05 * len(low):
            return encoding
    return None


def _code_page(data: bytes) -> str:
    for encoding, word, stranger in _CODE_PAGES:
        text = (_decoded(data, encoding) or "")[: 1 << 16]
        if re.search(word, text) and not re.search(stranger, text):
            return encoding
    return "latin-1" if _decoded(data, "cp1252") is None else "cp1252"


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None
