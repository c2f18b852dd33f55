"""Lengths and spacings of a Terre Armée wall. The cost is metres of strip per metre of wall."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

from xlcalc.methods.design.search import Layout, NoLayoutError
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.terre_armee import (
    LENGTH_UNIT,
    STANDARD_SPACINGS,
    RowCheck,
    Wall,
    check_row,
    reinforcement,
    rows_of,
)


class StripLayouts:
    def __init__(self, wall: Wall, limit: float | None) -> None:
        self.wall, self.exact = wall, True
        self._options = [
            [c for c in (check_row(wall, row, dB) for dB in STANDARD_SPACINGS) if c.ok]
            for row in rows_of(wall)
        ]
        longest = limit or min(
            max([4 * (wall.H + wall.H1) + 10, *(c.L for row in self._options for c in row)]), 200
        )
        self.lengths: Sequence[float] = [
            k * LENGTH_UNIT for k in range(2, math.floor(longest / LENGTH_UNIT + 1e-9) + 1)
        ]

    def cheapest(self, shortest: float, reserve: float) -> Layout | None:
        chosen = []
        for options in self._options:
            fitting = self._fitting(options, shortest)
            if not fitting:
                return None
            strong = [
                c for c in fitting if c.dB * reserve <= min(case.dB for case in c.row.cases)
            ] or fitting[-1:]
            chosen.append(min(strong, key=_metres))
        return _layout(tuple(chosen))

    def cheaper_than(self, cost: float, shortest: float) -> Iterator[Layout]:
        rows = [self._fitting(options, shortest) for options in self._options]
        still_to_come = [*accumulate((min(map(_metres, row)) for row in reversed(rows)), initial=0.0)][::-1]

        def extend(above: tuple[RowCheck, ...], spent: float) -> Iterator[Layout]:
            if len(above) == len(rows):
                yield _layout(above)
                return
            for option in rows[len(above)]:
                for L in (L for L in self.lengths if option.L <= L):
                    if spent + L / option.dB + still_to_come[len(above) + 1] >= cost - 1e-6:
                        break
                    yield from extend(
                        (*above, check_row(self.wall, option.row, option.dB, L)), spent + L / option.dB
                    )

        return extend((), 0.0)

    def reinforcement(self, layout: Layout, seismic: bool) -> Layers:
        return reinforcement(self.wall, list(layout.choices), seismic)

    def obstacle(self, shortest: float) -> NoLayoutError:
        number, options = next(
            (i, row) for i, row in enumerate(self._options, start=1) if not self._fitting(row, shortest)
        )
        if not options:
            return NoLayoutError(
                f"no layout passes: spacing. Row {number} needs strips closer than {STANDARD_SPACINGS[-1]:g} m; use a stronger strip",
                f"成立する配置がありません。第 {number} 段の水平間隔が {STANDARD_SPACINGS[-1]:g} m を下回ります",
            )
        wanted = max(options[-1].L, shortest)
        return NoLayoutError(
            f"no layout passes: length. Row {number} needs {wanted:g} m, beyond the limit",
            f"成立する配置がありません。第 {number} 段の必要長 {wanted:g} m が上限を超えます",
        )

    def _fitting(self, options: list[RowCheck], shortest: float) -> list[RowCheck]:
        longest = self.lengths[-1] if self.lengths else 0.0
        return [
            c if shortest <= c.L else check_row(self.wall, c.row, c.dB, shortest)
            for c in options
            if longest >= c.L
        ]


def _metres(row: RowCheck) -> float:
    return row.L / row.dB


def _layout(rows: tuple[RowCheck, ...]) -> Layout:
    return Layout(printed(sum(map(_metres, rows)), 6), min(row.L for row in rows), rows)
