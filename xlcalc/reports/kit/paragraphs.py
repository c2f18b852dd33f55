"""Breaking text and long formulas into lines, since a row's height cannot follow what is in it."""

import re
from collections.abc import Sequence

from xlcalc.reports.kit.expr import Piece
from xlcalc.reports.kit.lettering import ems
from xlcalc.reports.kit.styles import text_width

_WIDOW = 3.5  # ems: a last line should be longer


def wrapped(text: str, width: float) -> list[str]:
    """Lines of at most `width` ems that split no symbol, number or measure, and never start with closing punctuation."""
    lines = _filled(text, width)
    return _filled(text, width - _WIDOW) if len(lines) > 1 and ems(lines[-1]) < _WIDOW else lines


def _filled(text: str, width: float) -> list[str]:
    lines = [""]
    for word in re.findall(r"[（「]?(?:[\d.]+ (?:m|%)(?![a-z])|§?[!-~Α-ω²³]+|.)[、。）」]*", text):
        if _line_ems(lines[-1] + word) > width:
            lines.append("")
        lines[-1] += word if lines[-1] else word.lstrip(" ")
    return lines


def substituted_width(pieces: Sequence[Piece]) -> int:
    """In half-width characters. A number is taken to have three digits before its point."""
    return sum(text_width(p) if isinstance(p, str) else 2 + len(p.format.rstrip("#")) for p in pieces)


def broken(pieces: Sequence[Piece], width: int) -> list[list[Piece]]:
    """Lines of a long substitution, each new one starting at an argument, or else at a plus or minus sign."""
    terms = [
        term
        for argument in _split(pieces, (", ",), after=True)
        for term in (
            _split(argument, (" ＋ ", " － ")) if substituted_width(argument) > width else [argument]
        )
    ]
    lines = [terms[0]]
    for following in terms[1:]:
        if substituted_width(lines[-1] + following) > width:
            lines.append([])
        lines[-1] += following
    return lines


def _split(pieces: Sequence[Piece], signs: Sequence[str], after: bool = False) -> list[list[Piece]]:
    parts: list[list[Piece]] = [[]]
    for piece in pieces:
        parts[-1].append(piece)
        if isinstance(piece, str) and piece in signs:
            parts.append([] if after else [parts[-1].pop()])
    return parts


def _line_ems(line: str) -> float:
    """A line that cites a section is a formula, and so is not lettered."""
    return text_width(line) / 2 if "§" in line else ems(line) / 0.95
