"""Water in the reinforced fill, as the internal checks see it."""

from xlcalc.methods.stability.section import GAMMA_WATER
from xlcalc.methods.stability.water import LEAST_STRESS
from xlcalc.reports.kit.expr import Expr, Value, call, greatest
from xlcalc.reports.kit.page import Page
from xlcalc.reports.wall.outline import Outline


def write_water(page: Page, outline: Outline) -> Value:
    """Says which stress grips the layers, and returns the water's height above the base."""
    water = outline.site["block_water"].about("hw", "補強領域の中の最も高い水位（底面から）", "m")
    with page.only_if(water > 0):
        page.text(
            "地下水が補強領域に入るので、摩擦には水圧を引いた有効応力を用いる。yi は底面からの高さである。"
        )
        page.formula("σvi'", "σvi － γw・max(hw － yi, 0)")
        page.where(water)
    with page.only_if(call("NOT", water > 0)):
        page.note("地下水位は補強領域に達しないので、有効応力 σvi' は σvi に等しい。")
    return water


def effective_stress(sigma_v: Expr, water: Expr, y: Expr) -> Expr:
    return greatest(sigma_v - GAMMA_WATER * greatest(water - y, 0), LEAST_STRESS)
