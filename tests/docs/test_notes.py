"""The measured figures in the catalogue's texts, which errata.md and problems.md copy, are held."""

import re
from decimal import Decimal

import pytest

from tests.docs.derived_figures import derived
from tests.docs.notes import NUMBER, subjects, text_of, unheld

RECORDS = {record.id: (record, subject) for record, subject in subjects()}


def left_in(name, change=str):
    text = change(text_of(*RECORDS[name]))
    return unheld(*RECORDS[name], text, derived().get(name, {}))


def test_every_measured_figure_is_held(database_file):
    assert derived().keys() <= RECORDS.keys()
    left = {name: found for name in RECORDS if (found := left_in(name))}
    assert not left, "record each in its check, give it a line in derived_figures.py, or cut it"


def test_no_percentage_can_be_off_by_one_in_its_last_digit(database_file):
    tried, missed = 0, []
    for name, record in RECORDS.items():
        text = text_of(*record)
        for match in re.finditer(rf"{NUMBER}(?= %)", text):
            unit = Decimal(1).scaleb(Decimal(match[0]).as_tuple().exponent)
            for other in (Decimal(match[0]) + unit, Decimal(match[0]) - unit):
                typed = f"{other:+f}" if match[0][0] == "+" else f"{other:f}"
                changed = text[: match.start()] + typed + text[match.end() :]
                tried += 1
                if not unheld(*record, changed, derived().get(name, {})):
                    missed.append(f"{name}: {match[0]} to {typed}")
    assert tried > 100
    assert not missed, "\n".join(missed)


@pytest.mark.parametrize(
    ("name", "typed", "changed"),
    [
        ("vorobyev/example-4", "-8 % to", "+8 % to"),
        ("vorobyev/figure-5", "-18 %", "+18 %"),
        ("vorobyev/example-2", "% short", "% too long"),
        # These are stored errors too, but not the ends of the range.
        ("vorobyev/example-2", "3 % to 38 %", "3 % to 20 %"),
        ("vorobyev/example-2", "3 % to 38 %", "13 % to 38 %"),
        ("vorobyev/mu-steady", "up to 11 %", "up to 4 %"),
        ("vorobyev/kappa-equal-1", "24.5", "24.6"),
        ("vorobyev/two-term-time", "0.64229", "0.64228"),
        ("vorobyev/example-5-range", "2.3 times", "2.4 times"),
        ("arutyunyan/4.27", "-10.8", "10.8"),
        ("arutyunyan/riccati-asymptote", "24.66", "-24.66"),
        ("norton-sphere/secondary", "91 to 31", "91 to 33"),
        ("plastic-column", "3 digits", "4 digits"),
    ],
)
def test_a_changed_figure_is_found(database_file, name, typed, changed):
    assert left_in(name, lambda text: text.replace(typed, changed))


@pytest.mark.parametrize("name", ["bekirova/table-2", "huang/6", "norton-beam", "elastica/stocky"])
@pytest.mark.parametrize(
    "new", ["It is 47 % off.", "It gives 0.731.", "It has 9 digits.", "By 3%."]
)
def test_a_new_figure_is_found(database_file, name, new):
    assert len(left_in(name, lambda text: f"{text} {new}")) == 1


def test_no_text_gives_a_timing():
    timing = r"\b(takes?|in|within) [^.;|]*\b(seconds|minutes?)\b"
    assert not [name for name, record in RECORDS.items() if re.search(timing, text_of(*record))]
