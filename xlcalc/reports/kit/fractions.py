"""A line of mathematics with fractions in it, as three lines of text: above the bars, on them, and below.

A cell's border could only be as long as whole columns, so a bar is a row of dashes, as long as its text.
"""

import math
from collections.abc import Sequence

from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Piece, call, greatest, phrase, xl
from xlcalc.reports.kit.lettering import ems

Fraction = tuple[str, str]

_DASH, _LONG_DASH, _DASH_EMS = "–", "—", 0.5  # the long one is two of the other
_SPACE_EMS = 0.25
_DIGIT_EMS = 0.5
_OVERHANG = 0.5  # ems, both ends together


def stacked(parts: Sequence[str | Fraction]) -> tuple[str, str, str]:
    top = middle = bottom = ""
    for part in parts:
        if isinstance(part, str):
            middle += f" {part} " if middle else f"{part} "
            continue
        above, below = (side.strip() for side in part)
        dashes = math.ceil((max(ems(above), ems(below)) + _OVERHANG) / _DASH_EMS)
        middle += _LONG_DASH * (dashes // 2) + _DASH * (dashes % 2)
        centre = ems(middle) - dashes * _DASH_EMS / 2
        top, bottom = _centred(top, above, centre), _centred(bottom, below, centre)
    return top, middle.rstrip(), bottom


def stacked_numbers(
    book: Book, above: Sequence[Piece], below: Sequence[Piece], when: Expr
) -> tuple[Expr, Expr, Expr]:
    """One fraction whose numbers are live, and so is the length of its bar."""
    texts = [
        book.work(phrase(*side, bracket_negatives=True), digits="General", when=when)
        for side in (above, below)
    ]
    widths = [_digits_wide(text, side) for text, side in zip(texts, (above, below), strict=True)]
    dashes = call("ROUNDUP", greatest(*widths) + _OVERHANG / _DASH_EMS, 0)
    top, bottom = (
        phrase(call("REPT", " ", call("ROUND", dashes - width, 0)), text)  # two spaces are one digit wide
        for width, text in zip(widths, texts, strict=True)
    )
    return top, call("SUBSTITUTE", call("REPT", _DASH, dashes), 2 * _DASH, _LONG_DASH), bottom


def _centred(line: str, text: str, centre: float) -> str:
    """A space is as wide as the font that it falls into, so each count is tried."""
    tries = (line + " " * count + text for count in range(round(centre / _SPACE_EMS) + 1))
    return min(tries, key=lambda made: abs(ems(made) - ems(text) / 2 - centre))


def _digits_wide(text: Expr, pieces: Sequence[Piece]) -> Expr:
    """Its length, corrected for the characters that are known not to be digits."""
    known = "".join(piece if isinstance(piece, str) else "." * ("." in piece.format) for piece in pieces)
    return call("LEN", text) + xl("{}", round(ems(known, plain=True) / _DIGIT_EMS - len(known), 1))
