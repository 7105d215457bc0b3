"""LaTeX to MathML, which browsers typeset with no script. Long formulas wrap like text."""

import html
from collections.abc import Iterator
from difflib import SequenceMatcher
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

_RELATIONS = set("=<>≤≥≈∼≠≡≪⇒⟹⟺∝")
_SIGNS = set("+−")
_OPENING, _CLOSING = set("([{"), set(")]}")
_FUNCTIONS = {"sin", "cos", "tan", "cot", "ln", "exp", "sinh", "cosh", "tanh", "arctan"}
_NO_BREAK_SPACE = "\xa0"


def typeset(printed: str, corrected: str | None = None) -> list[Markup]:
    """Typeset one form, or two with the symbols in which they differ marked."""
    forms = [_parse(latex) for latex in (printed, corrected) if latex]
    if len(forms) == 2:
        _mark_differences(*forms)
    return [Markup("".join(map(_line, _lines(form)))) for form in forms]


def _parse(latex: str) -> Element:
    root: Element = convert_to_element(latex, display="block")
    for element in root.iter():
        # The converter leaves character references in the text.
        element.text = element.text and html.unescape(element.text)
        if element.tag == "mi" and element.text in _FUNCTIONS:
            element.tag = "mo"
            element.attrib.update(lspace="0.17em", rspace="0.17em")
        if element.tag == "mi" and "Α" <= (element.text or "") <= "Ω":
            element.set("mathvariant", "normal")
        if element.tag == "mover" and element[-1].tag == "mo":
            element.set("accent", "true")
        if element.tag == "mo" and element.text in ("|", "/"):
            element.attrib.update(lspace="0", rspace="0")
    while len(root) == 1 and root[0].tag == "mrow":
        root = root[0]
    return root


def _mark_differences(*forms: Element) -> None:
    old, new = ([e for e in form.iter() if (e.text or "").strip(" &\xa0")] for form in forms)
    matcher = SequenceMatcher(None, [e.text for e in old], [e.text for e in new], autojunk=False)
    # Where nearly everything differs, marks would point at nothing.
    if matcher.ratio() > 0.5:
        for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
            if change != "equal":
                for element in old[old_start:old_end] + new[new_start:new_end]:
                    element.set("class", "changed")


def _lines(form: Element) -> list[list[Element]]:
    lines: list[list[Element]] = [[]]
    for element in form:
        if element.get("linebreak") == "newline":
            lines.append([])
        elif not (element.tag == "mi" and element.text == "&"):
            lines[-1].append(element)
    return lines


def _line(elements: list[Element]) -> str:
    clauses: list[list[Element]] = [[]]
    for element in elements:
        if element.tag == "mspace" and element.get("width") in ("1em", "2em"):
            clauses.append([])
        else:
            clauses[-1].append(element)
    spans = (f'<span class="clause">{"<wbr>".join(_pieces(c))}</span>' for c in clauses if c)
    return f'<div class="line">{"".join(spans)}</div>'


def _pieces(elements: list[Element]) -> Iterator[str]:
    """Browsers break no line inside <math>, so end one wherever a typesetter might break."""
    piece: list[Element] = []
    depth = 0
    for element in elements:
        text = element.text or ""
        if element.tag == "mtext" and len(text) > 1:
            words = html.escape(text.replace(_NO_BREAK_SPACE, " "))
            yield _math(piece) + f'<span class="words {element.get("class", "")}">{words}</span>'
            piece = []
            continue
        if element.tag == "mo":
            depth += (text in _OPENING) - (text in _CLOSING)
            follows_operand = piece and (piece[-1].tag != "mo" or piece[-1].text in _CLOSING)
            if text in _RELATIONS or (text in _SIGNS and follows_operand and not depth):
                yield _math(piece)
                piece = []
                element.set("form", "infix")
                piece.append(Element("mrow"))
        piece.append(element)
    yield _math(piece)


def _math(elements: list[Element]) -> str:
    math = Element("math", displaystyle="true")
    math.extend(elements)
    return tostring(math, encoding="unicode", short_empty_elements=False) if elements else ""
