"""Lengths and spacings of a Terre Armée wall. The cost is metres of strip per metre of wall."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from xlcalc.methods.design.layouts import Layout, NoLayoutError, Restrictions, room_for, too_narrow
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.site import Site
from xlcalc.methods.terre_armee import LENGTH_UNIT, STANDARD_SPACINGS, Wall, check_row, rows_of, strip_layer


class Choice(NamedTuple):
    dB: float
    L: float

    @property
    def metres(self) -> float:
        return self.L / self.dB


class StripLayouts:
    """The rows of `others` are the wall's own lowest ones."""

    def __init__(
        self, wall: Wall, limit: float | None, sites: Sequence[Site] = (), others: Sequence[Wall] = (),
        restrictions: Restrictions | None = None,
    ) -> None:  # fmt: skip
        self.wall, self.exact, self.uniform = wall, True, False
        self._sections = [(x, rows_of(x)) for x in (wall, *others)]
        rows = self._sections[0][1]
        self._options: list[list[Choice]] = []
        self._widest: list[float] = []
        for below in range(len(rows), 0, -1):
            shared = [(x, own[-below]) for x, own in self._sections if len(own) >= below]
            checked = ([check_row(x, row, dB) for x, row in shared] for dB in STANDARD_SPACINGS)
            self._options.append(
                [Choice(c[0].dB, max(x.L for x in c)) for c in checked if all(x.ok for x in c)]
            )
            self._widest.append(min(case.dB for _, row in shared for case in row.cases))
        self._rooms = [room_for(sites, wall.Hw - row.depth, row is rows[-1]) for row in rows]
        needed = (choice.L for row in self._options for choice in row)
        longest = limit or min(max([4 * (wall.H + wall.H1) + 10, *needed]), 200)
        offered = restrictions.lengths if restrictions else None
        every = [k * LENGTH_UNIT for k in range(2, math.floor(longest / LENGTH_UNIT + 1e-9) + 1)]
        self.lengths: Sequence[float] = (
            every if offered is None else sorted(L for L in offered if longest >= L)
        )

    def cheapest(self, shortest: float, reserve: float) -> Layout | None:
        chosen = []
        for row, widest in enumerate(self._widest):
            fitting = self._fitting(row, shortest)
            if not fitting:
                return None
            # Where pull-out governs, closer strips help however much strength is to spare.
            allowed = min(widest, 1.5 * STANDARD_SPACINGS[0]) / reserve
            chosen.append(
                min([c for c in fitting if c.dB <= allowed] or fitting[-1:], key=lambda c: c.metres)
            )
        return _layout(tuple(chosen))

    def cheaper_than(self, cost: float, shortest: float) -> Iterator[Layout]:
        rows = [self._fitting(row, shortest) for row in range(len(self._options))]
        still_to_come = [*accumulate((min(c.metres for c in row) for row in reversed(rows)), initial=0.0)][
            ::-1
        ]

        # For each row and spacing, the choices from the shortest up.
        offered = [
            [[Choice(dB, L) for L in self.lengths if least <= L <= room] for dB, least in row]
            for row, room in zip(rows, self._rooms, strict=True)
        ]

        def extend(above: tuple[Choice, ...], spent: float) -> Iterator[Layout]:
            row = len(above)
            for choices in offered[row]:
                for choice in choices:
                    total = spent + choice.L / choice.dB
                    if total + still_to_come[row + 1] >= cost - 1e-6:
                        break
                    if row + 1 < len(rows):
                        yield from extend((*above, choice), total)
                    else:
                        yield Layout(printed(total, 6), min(x.L for x in (*above, choice)), (*above, choice))

        return extend((), 0.0)

    def reinforcement(self, layout: Layout, seismic: bool, section: int = 0) -> Layers:
        wall, rows = self._sections[section]
        pairs = zip(rows, layout.choices[-len(rows) :], strict=True)
        return tuple(strip_layer(wall, row, dB, L, seismic) for row, (dB, L) in pairs)

    def strong_in_total(self, layout: Layout) -> bool:
        return True

    def obstacle(self, shortest: float) -> NoLayoutError:
        row = next(row for row in range(len(self._options)) if not self._fitting(row, shortest))
        if not self._options[row]:
            part = (
                ("strip or connection", "ストリップか連結部")
                if self.wall.connection
                else ("strip", "ストリップ")
            )
            return NoLayoutError(
                f"no layout passes: spacing. Row {row + 1} needs strips closer than {STANDARD_SPACINGS[-1]:g} m; use a stronger {part[0]}",
                f"成立する配置がありません。第 {row + 1} 段の水平間隔が {STANDARD_SPACINGS[-1]:g} m を下回ります。{part[1]}を強くしてください",
            )
        wanted = max(self._options[row][-1].L, shortest)
        if wanted > self._rooms[row]:
            return too_narrow(
                wanted, self._rooms[row], printed(self.wall.Hw - self._sections[0][1][row].depth)
            )
        return NoLayoutError(
            f"no layout passes: length. Row {row + 1} needs {wanted:g} m, beyond the limit",
            f"成立する配置がありません。第 {row + 1} 段の必要長 {wanted:g} m が上限を超えます",
        )

    def _fitting(self, row: int, shortest: float) -> list[Choice]:
        lengths = (
            (dB, next((L for L in self.lengths if max(least, shortest) <= L), math.inf))
            for dB, least in self._options[row]
        )
        return [Choice(dB, L) for dB, L in lengths if math.isfinite(L) and self._rooms[row] >= L]


def _layout(rows: tuple[Choice, ...]) -> Layout:
    return Layout(printed(sum(row.metres for row in rows), 6), min(row.L for row in rows), rows)
