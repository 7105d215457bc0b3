"""Holds the figures typed into the texts of reference_data/ to what is stored for their subject.

- A percentage is one of the subject's stored errors, or one that its evidence states, to the
  digits typed. A sign, or a word such as "short", has to fit. A range gives the least and the most.
- Any other decimal, and any whole number from 13, is in the subject's formulas, settings or
  evidence, or is one of its stored values, to the digits typed.
- The rest have a line in `derived_figures.py`, unless they are `NOT_MEASURED`.
"""

import re
from decimal import Decimal
from functools import cache

from oracle.catalogue import source
from oracle.catalogue.records import Case, Statement

FIELDS = ("title", "meaning", "note", "geometry", "law", "loading", "signs", "output")
NUMBER = r"(?<![\w.^])[-+]?\d+(?:\.\d+)?(?:e-?\d+)?(?![\w]|\.\d)"
NOT_MEASURED = (
    # Examples of input, angles, a year, and the 3/2 of the flow rule.
    r"`[^`]*`|'[\d: ]+'|--offset t=28|60(°| degrees)|Hyde, 1993|\b1\.5 (?=B t|\(dp)",
    # Constants of the papers and of NAFEMS that no case takes as a parameter.
    r"315 °C|\+ 0\.002 \(phi|a body 100 mm wide, so 0\.1 mm|a1/h > 0\.015",
    r"3\.125e-14 (q|stress)\^5 t\^0\.5|1e-14 q\^5 t\^0\.5|use 16 amplitudes",
    # Settings, restated in the paper's terms or taken from a neighbour.
    r"h/l = 0\.05(, a = 0\.001, b = 0\.015 and A10 = 0\.1)?|has A10 = 0\.1|For 0\.1 it holds",
    r"B0 up to 0\.05|our 33 sections, Δτ = 0\.1|A bow of 0\.001 times|one of 1e-6 stands",
    r"(dampings 0\.01 and 0\.03|rates 1e-4 and 1e-3) are ours|mean stress (150|of 200)",
    r"a1/h = 0\.0096(, so a0/h = 0\.00288)?|a1/h = 0\.01, 0\.05 and 0\.1|zeta (= 0\.7|below 0\.05)",
    r"with kappa = 0\.5|nu2 = 0\.5|72 days|beam of 0\.3 by 0\.5|beta = 0\.045 is omega = 0\.1",
    r"loading is 100, so beta times that stress is 0\.1, 0\.3",
)
BELOW = r" (short|below|low|too small)\b"
ABOVE = r" (above|too high|too long)\b"

stored = cache(source.stored)


def subjects():
    """Give every record that has texts, with its statement or problem."""
    for subject in (*source.all_statements(), *map(source.problem_text, source.problem_ids())):
        for record in (subject, *subject.cases, *getattr(subject, "surveys", ())):
            yield record, subject


def text_of(record, subject):
    """A statement's case takes its meaning for a title, which is read only once."""
    texts = (getattr(record, field, "") for field in FIELDS)
    copied = record is not subject and getattr(subject, "meaning", None)
    return " | ".join(" ".join(text.split()) for text in texts if text and text != copied)


def rounds_to(typed, value):
    """A tie is refused: a stored size has three digits, and cannot say which way it goes."""
    half = Decimal(5).scaleb(Decimal(typed).as_tuple().exponent - 1)
    return abs(Decimal(typed) - Decimal(f"{value:.12g}")) < half


def evidence_of(subject):
    return stored("evidence", subject.paper).get(subject.id, [{}])[1:]


def percentages(subject):
    """Give the measured errors, and all the percentages that the subject has."""
    seen = evidence_of(subject)
    errors = [100 * one["size"] for one in seen if one["kind"] == "error" and one["size"]]
    misprints = [100 * one["size"] for one in seen if one["kind"] == "misprint" and one["size"]]
    texts = [getattr(subject, "printed", "").replace(r"\,\%", "%"), *(o["where"] for o in seen)]
    stated = re.findall(rf"({NUMBER}) ?%", " ".join(texts))
    return errors, [*errors, *misprints, *map(float, stated)]


def numbers(record, subject):
    """Give the numbers that were set or printed, and those that were computed."""
    texts, values = [], []
    is_statement = isinstance(subject, Statement)
    if is_statement:
        texts += [(form or "").replace("{,}", ".") for form in (subject.printed, subject.corrected)]
        texts += [one["where"] for one in evidence_of(subject)]
    for one in subject.cases if is_statement else [record] * (record is not subject):
        texts += one.set.values()
        if isinstance(one, Case):
            texts += [*one.at, *(number.value for number in one.published)]
            rows = stored("values", one.id.partition("/")[0]).get(one.id, ())
            values += [float(row["value"]) for row in rows]
    given = re.findall(r"(?<![\d.])-?\d+(?:\.\d+)?(?:e-?\d+)?", " ".join(texts))
    return {float(n) for n in given}, [v for v in values if abs(v) < float("inf")]


def percentage_is_held(typed, before, after, errors, shares):
    words = re.sub(rf"^ to {NUMBER} %", "", after)
    sign = -1 if re.match(BELOW, words) else 1 if re.match(ABOVE, words) else 0
    signs = [1] if typed[0] in "+-" else [sign] if sign else [1, -1]
    for way in signs:
        ends = sorted(way * error for error in errors)
        if words != after:
            fitting = ends[:1]
        elif re.search(r"(% to|up to) $", before):
            fitting = ends[-1:]
        else:
            fitting = [way * share for share in shares]
        if any(rounds_to(typed, share) for share in fitting):
            return True
    return False


def without_derived(text, derived):
    """Take out each phrase whose figures are right. One that is wrong or gone is reported."""
    wrong = []
    for phrase, values in derived.items():
        values = values if isinstance(values, tuple) else (values,)
        parts = phrase.split("{}")
        match = re.search(f"({NUMBER})".join(map(re.escape, parts)), text)
        shares = [100 if after.startswith(" %") else 1 for after in parts[1:]]
        if match and all(
            rounds_to(typed, float(value) * share)
            for typed, value, share in zip(match.groups(), values, shares, strict=True)
        ):
            text = text.replace(match[0], "…")
        else:
            wrong.append(f"{phrase} has {values}")
    return text, wrong


def unheld(record, subject, text, derived):
    """Give the figures of `text` that nothing holds, each with the words around it."""
    text, left = without_derived(text, derived)
    text = re.sub(f"(?:{'|'.join(NOT_MEASURED)})(?!\\d)", "…", text)
    given, values = numbers(record, subject)
    for match in re.finditer(NUMBER, text):
        typed, before, after = match[0], text[: match.start()], text[match.end() :]
        if after.lstrip().startswith("%"):
            is_held = percentage_is_held(
                typed, before, after.partition("%")[2], *percentages(subject)
            )
        elif after.startswith(" digits") or ("." in typed and after.startswith(" times")):
            # These could pass for a small count, or for the number of an equation.
            is_held = False
        else:
            is_held = (
                (typed.lstrip("+-").isdigit() and abs(int(typed)) <= 12)
                or f"{subject.paper}/{typed}" in source.statements(subject.paper)
                or float(typed) in given
                or any(rounds_to(typed, value) for value in values)
            )
        if not is_held:
            left.append(f"{before[-25:]}[{typed}]{after[:20]}")
    return left
