"""What lies on a figure's paper already, so that lettering can keep clear of it [points]."""

import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

LETTER, LINE = 8.0, 10.0
_SPACING = 1.08  # LibreOffice sets small type this much wider than its pitch
_ON_TEXT = 1000.0
_NUDGE = 1e-4  # so that the last bit does not choose the square of a line that runs on the grid

Point = tuple[float, float]


class Paper:
    """A grid of square points. Whatever lies outside it is not kept."""

    def __init__(self, width: float, height: float) -> None:
        self._ink = np.zeros((int(width) + 1, int(height) + 1), np.float32)

    def copy(self) -> "Paper":
        twin = Paper(0, 0)
        twin._ink = self._ink.copy()
        return twin

    def rule(self, line: Sequence[Point]) -> None:
        xy = np.asarray(line) @ (1, 1j)
        along = np.concatenate([[0.0], np.abs(xy[1:] - xy[:-1]).cumsum()])
        steps = min(int(along[-1] + _NUDGE) + 1, 1999)
        dots = np.interp(np.arange(steps + 1) * (along[-1] / steps), along, xy)
        x, y = (dots.real + _NUDGE).astype(int), (dots.imag + _NUDGE).astype(int)
        on = (x >= 0) & (x < self._ink.shape[0]) & (y >= 0) & (y < self._ink.shape[1])
        self._ink[x[on], y[on]] += 1

    def write(self, x: float, y: float, width: float) -> None:
        """A line of text, by its middle."""
        self._ink[_box(x, y, width)] = _ON_TEXT

    def clutter(self, x: float, y: float, width: float) -> float:
        """About the length of line that text there would cover; far more on other text."""
        return float(self._ink[_box(x, y, width)].sum())


def width_of(text: str) -> float:
    """In a Japanese font of fixed pitch, with Latin set a little apart from Japanese."""
    wide = [unicodedata.east_asian_width(c) in "WFA" for c in text]
    return _SPACING * LETTER * ((len(wide) + sum(wide)) / 2 + sum(a != b for a, b in pairwise(wide)) / 6)


def _box(x: float, y: float, width: float) -> tuple[slice, slice]:
    left, low = round(x - width / 2 + _NUDGE), round(y - LETTER / 2 + _NUDGE)
    return slice(max(left, 0), max(left + round(width), 0)), slice(max(low, 0), max(low + int(LETTER) + 1, 0))
