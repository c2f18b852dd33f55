"""The readings of pull-out tests."""

from collections.abc import Iterator
from functools import lru_cache
from statistics import fmean
from typing import Any

from xlcalc.errors import MethodError
from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Table, Values, rows, text
from xlcalc.methods.pullout import MOST_TESTS, STUCK, fit_tests
from xlcalc.methods.rounding import printed

NODES = [f"u{k}" for k in range(1, 9)]
# The column that each friction law is fitted to, and the names of its c and δ.
LAWS = {
    "tau0": ("c0", "delta0"),
    "tau1_ult": ("c1", "delta1"),
    "tau_ult": ("c_star", "phi_star"),
    "tau_max": ("c_peak", "phi_peak"),
}
DIGITS = {"tau0": 3, "Ksi": 0, "tau1_ult": 3, "r2": 4, "rmse": 3, "tau_max": 3}

TEST = Group("試験", (
    text("in_grid", "補強材"),
    text("in_soil", "試料土"),
    Field("in_stuck", "動き出す前とみなす変位", "", "mm", 0, 5, default=STUCK * 1000, note="これ以下の測定値は双曲線の近似に使わない"),
))  # fmt: skip
READINGS = Table("測定値", (
    Field("in_sigma_n", "上載圧", "σn", "kN/m²", 0, 5000, digits=1),
    Field("in_F", "引抜き力", "F", "kN", 0, 10_000),
    Field("in_A", "土中の面積", "A", "m²", 0.0001, 100, digits=4),
    *(Field(f"in_{name}", f"節点変位{name[1:]}", name, "mm", -5, 2000, optional=True, digits=2) for name in NODES),
), 300, min_rows=8, note="1回の読みを1行に。上載圧が同じ行を1つの試験とする。土から出た節点は空欄にする。")  # fmt: skip


def reduced(values: Values) -> tuple[list[float], list[float]]:
    """Equations 2 and 1: each reading's mean displacement [mm] and resistance."""
    nodes = rows(values, *(f"in_{name}" for name in NODES))
    u = [printed(fmean(x for x in row if x is not None)) for row in nodes]
    return u, [printed(F / (2 * A)) for F, A in rows(values, "in_F", "in_A")]


fitted = lru_cache(maxsize=8)(fit_tests)


def fits_of(values: Values) -> dict[float, Any]:
    u, tau = reduced(values)
    readings = zip(values["in_sigma_n"], (x / 1000 for x in u), tau, strict=True)
    return fitted(tuple(readings), values["in_stuck"] / 1000)


def _rules(values: Values) -> Iterator[Problem]:
    nodes = rows(values, *(f"in_{name}" for name in NODES))
    empty = [row for row, cells in enumerate(nodes) if all(cell is None for cell in cells)]
    for row in empty:
        yield Problem("in_u1", "is blank, as is every other node", "節点変位を1つ以上入力してください", row)
    levels = len(set(values["in_sigma_n"]))
    if not 2 <= levels <= MOST_TESTS:
        yield Problem(
            "in_sigma_n",
            f"has {levels} different value(s); 2 to {MOST_TESTS} tests are needed, each at one stress",
            f"上載圧が {levels} 種類あります。2～{MOST_TESTS} 種類にしてください",
        )
    elif not empty:
        try:
            fits_of(values)
        except MethodError as error:
            yield Problem("in_F", str(error), error.japanese)


FORM = Form("pullout", "引抜き試験の整理", (TEST, READINGS, COVER), _rules)
