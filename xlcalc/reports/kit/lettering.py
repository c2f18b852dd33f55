"""Symbols set as a textbook sets them: Treq gets an italic T and a subscript.

Only fixed text can be set so, since a formula's result has one font throughout.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Literal

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

# Every system has this font or one with its widths, which fractions are measured by.
LATIN = "Times New Roman"

Role = Literal["japanese", "upright", "italic", "subscript"]

_LETTER = "A-Za-zΑ-ω"
_PIECE = re.compile(
    rf"(?P<word>[{_LETTER}][{_LETTER}0-9]*(?:,ult)?)|(?P<latin>[ -@\[-`{{-~°²³ⁿć×·–—]+)|.", re.S
)
_OPERATOR = re.compile(r"(Σ|Δ|sin|cos|a?tan|^(?:exp|max|min|log|ln)$)")
_SYMBOL = re.compile(rf"([{_LETTER}])([A-Za-z0-9αγτ]{{0,3}}(?:max|min|,?ult|req)?[A-Z]?i?)")
_WORDS = frozenset({
    "m", "mm", "cm", "kN", "kg", "kPa", "MPa", "rad", "No", "OK", "NG", "RMSE", "SL", "EA", "DXF", "PDF", "JIS", "FEM",
    "GEO", "and", "of", "et", "al", "Long", "Vesi",
})  # fmt: skip
# LibreOffice sets dashes in the script of the letter before them, and Japanese dashes do not join into a bar.
_BEFORE_BAR = re.compile(r"(?<![—– ])(?= *—)|^(?= *—)")
_LATIN_SPECK = TextBlock(InlineFont(rFont=LATIN, sz=1, color="FFFFFF"), ".")
_SUBSCRIPT_SCALE = 0.62
_EMS = {
    "–": 0.5,
    "—": 1.0,
    **dict.fromkeys(" .,", 0.25),
    **dict.fromkeys("ijlt/:²³'", 0.28),
    **dict.fromkeys("()-·frI", 0.33),
}


def runs(text: str) -> list[tuple[Role, str]]:
    joined: list[tuple[Role, str]] = []
    for role, piece in _pieces(text):
        # A run of spaces alone is written without xml:space, and Excel then calls the file damaged.
        if joined and (joined[-1][0] == role or not joined[-1][1].strip()):
            joined[-1] = (role, joined[-1][1] + piece)
        elif joined and not piece.strip() and joined[-1][0] != "subscript":
            joined[-1] = (joined[-1][0], joined[-1][1] + piece)
        elif piece:
            joined.append((role, piece))
    if len(joined) > 1 and not joined[-1][1].strip():
        joined.pop()
    return joined


def has_symbols(text: str) -> bool:
    return any(role == "italic" for role, _ in runs(text))


@cache
def lettered(text: str, font: str, size: float, bold: bool, color: str) -> CellRichText | str:
    """The text with its symbols set; `font` serves its Japanese."""
    parts = runs(text)
    if all(role == "japanese" for role, _ in parts) or not text.strip():
        return text
    blocks, mixed = [], any(role == "japanese" for role, _ in parts)
    for role, piece in parts:
        style = InlineFont(
            rFont=font if role == "japanese" else LATIN,
            sz=size if role == "japanese" else size + 0.5,  # it looks smaller than a Japanese font
            b=bold or None,
            i=role == "italic" or None,
            vertAlign="subscript" if role == "subscript" else None,
            color=None if color == "000000" else color,
        )
        for part in filter(None, _BEFORE_BAR.split(piece) if mixed else [piece]):
            if mixed and _BEFORE_BAR.match(part):
                blocks.append(_LATIN_SPECK)
            blocks.append(TextBlock(style, part))
    return CellRichText(blocks)


def ems(text: str, plain: bool = False) -> float:
    """The width of lettered text, or of `plain` text in LATIN, in units of the font's size."""
    if plain:
        return sum(map(_em, text))
    return sum(
        0.95 * ems(piece.replace(" ", "0"), plain=True)
        if role == "japanese"
        else (_SUBSCRIPT_SCALE if role == "subscript" else 1) * ems(piece, plain=True)
        for role, piece in runs(text)
    )


def _em(character: str) -> float:
    if character in _EMS:
        return _EMS[character]
    if "Α" <= character <= "ω" or character < "\u0100":
        return 0.66 if character.isupper() or character == "m" else {"×": 0.56, "°": 0.4}.get(character, 0.5)
    return 1.0 if unicodedata.east_asian_width(character) in "WFA" else 0.5


def _pieces(text: str) -> Iterator[tuple[Role, str]]:
    for found in _PIECE.finditer(text):
        if found["word"] is None:
            yield ("upright" if found["latin"] else "japanese"), found[0]
        elif found[0] == "N" and text.startswith("/m", found.end()):
            yield "upright", found[0]
        else:
            yield from _word(found[0])


def _word(word: str) -> Iterator[tuple[Role, str]]:
    parts = _OPERATOR.split(word)
    symbols = [_SYMBOL.fullmatch(part) for part in parts[::2] if part]
    if word in _WORDS or not all(symbols):
        yield "upright", word
        return
    for number, part in enumerate(parts):
        if number % 2:
            yield "upright", part
        elif part:
            yield "italic", part[0]
            if part[1:]:
                yield "subscript", part[1:]
