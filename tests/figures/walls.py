"""Walls that strain a drawing in different ways."""

import math

from tests.helpers import case


def hillside(name, **changes):
    """Eight strata of 30 points under a slope, with water and the ground before it was cut."""
    xs = [-40 + 80 * k / 29 for k in range(30)]
    ground = [(-40, -14), (-23.6, -12), (-2, 0), (10, 0), (13, 5), (22, 10), (40, 13)]
    lower = [
        [(round(x, 2), round(0.33 * x - 3 - 2.1 * k + 0.7 * math.sin(x / 4 + k), 2)) for x in xs]
        for k in range(1, 9)
    ]
    points = [(k, *point) for k, line in enumerate([ground, *lower], start=1) for point in line]
    numbers, x, y = map(list, zip(*points, strict=True))
    return case(
        name, ground_thickness=None, water_depth=None, stratum_no=numbers, stratum_x=x, stratum_y=y,
        ground_gamma=[18, 19, 17.5, 19, 20, 20, 21, 22], ground_phi=[32, 35, 20, 33, 35, 36, 38, 40],
        ground_c=[15, 30, 12.5, 40, 60, 80, 100, 200], water_x=[-40, -23.6, -2, 8, 16, 40], water_y=[-15, -13, -2, 0.5, 4, 7],
        original_x=[-40, -23.6, -2, 8, 22, 40], original_y=[-14, -12, 0, 4.5, 10, 13], **changes,
    )  # fmt: skip


def low():
    return case(
        "geotextile_full", H=1.5, layer_depth=[0.5, 1, 1.5], layer_material=[1] * 3, layer_length=[2.5] * 3
    )


def crowded():
    """80 layers of four grades, stepped, under ten loads."""
    starts = [1.5 * k for k in range(10)]
    return case(
        "geotextile_full", H=24, H1=4, n1=1.2, layer_depth=[round(0.3 * k, 1) for k in range(1, 81)],
        layer_material=[1 + k // 20 for k in range(80)], layer_length=[24 - k // 8 for k in range(80)],
        material_name=["G-40", "G-60", "G-100", "高強度ジオグリッド HG-200"], material_Tmax=[40, 60, 100, 200],
        material_Fcr=[1.67] * 4, material_FD=[1] * 4, material_FC=[1] * 4, material_FB=[1] * 4, material_price=[2000] * 4,
        load_q=[5 + k for k in range(10)], load_start=starts, load_end=[x + 2.5 for x in starts], load_kind=["live", "dead"] * 5,
    )  # fmt: skip


WALLS = {
    "example": lambda: case("geotextile"),
    "level": lambda: case("geotextile_full"),
    "panels": lambda: case("terre_armee"),
    "panels_level": lambda: case("terre_armee_full"),
    "hillside": lambda: hillside("geotextile_full"),
    "panels_hillside": lambda: hillside("terre_armee_full"),
    "failing": lambda: case("geotextile_full", material_Tmax=[40], layer_length=[4] * 11),
    "low": low,
    "crowded": crowded,
}
