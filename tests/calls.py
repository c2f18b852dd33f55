"""A good call of every function, with ranges as rows of cells."""

from tests.helpers import case


def staged(name):
    columns = (
        (key, value if isinstance(value, list) else [value]) for key, value in case(name)["inputs"].items()
    )
    return [[key, item] for key, column in columns for item in column]


WALL, WEDGE = (8, 0.3, 19, 30), (6, 19, 30, 20, 0, 5, 0.1, [[10, 1, 4], [None] * 3], [[0, 0], [4, 1]])
GROUND = ([[1, -30, 0], [1, 0, 0], [1, 15, 10], [1, 50, 10], [None] * 3], [[19, 30, 5]])
OPTIONS = ("bishop", 0.1, [[-30, -1], [50, 2]], [[10, 17, 22]], [[4, 6, 22, 30, 1]])
READINGS = [
    [s, u, 0.2 * s + u / (1 / 5000 + u / s)] for s in (20, 40) for u in (0.001, 0.002, 0.005, 0.01, 0.02)
]
FOUNDED = ("geotextile", staged("geotextile_full"), "normal")

CALLS = {
    "GEO_VERSION": (),
    "GEO_INPUTS": ("mattress", staged("mattress")),
    "GEO_COVER": ("mattress", [["in_site", " 現場 "], ["in_first_page", "１２"]]),
    "GEO_PACK": ("geotextile", staged("geotextile_full")),
    "GEO_FINGERPRINT": ("fem_footing", staged("fem_footing")),
    "GEO_TREQ": (*WALL, 2, 1.3, "exact"),
    "GEO_TREQ_EQ": (*WALL, 0, 0.15, 1.1, "exact"),
    "GEO_TREQ_CIRCLE": (*WALL, 0, 1.2, "printed"),
    "GEO_TREQ_EQ_CIRCLE": (*WALL, 0, 0.15, 1, "printed"),
    "GEO_TREQ_SLICES": (*WALL, 0, -6.5, 11.5, "printed", 1),
    "GEO_TREQ_EQ_SLICES": (*WALL, 0, 0.15, 0.309, -9.5, 15.5, "printed", 1),
    "GEO_BEARING_FACTORS": (23,),
    "GEO_MATTRESS_H": (1.8, 133.6, 45, 19, 35, 10.8, 25, 0.3, 17, 23, 0, 17, 3, 18, 8.7, 5.2),
    "GEO_TA_HA": (8, 0.8, 2, 3.6),
    "GEO_TA_LO": (2, 9, 0.15),
    "GEO_TA_K": (2, 30, 6),
    "GEO_TA_F": (2, 1.5, 36, 6),
    "GEO_WEDGE_PA": WEDGE,
    "GEO_WEDGE": WEDGE,
    "GEO_SLIP_FS": (*GROUND, 2, 18, 19, *OPTIONS),
    "GEO_SLIP_MIN": (*GROUND, -5, *OPTIONS),
    "GEO_SLIP_PATH_FS": (*GROUND, [[-4, 0], [4, -2], [24, 14]], *OPTIONS[1:]),
    "GEO_SLIP_PATH_MIN": (*GROUND, -5, *OPTIONS[1:]),
    "GEO_SLIP_NOTE": (*GROUND, -5, *OPTIONS),
    "GEO_WALL_CIRCLE": (*FOUNDED, "circle"),
    "GEO_WALL_SLICES": (*FOUNDED, 1, "circle"),
    "GEO_WALL_CUTS": (*FOUNDED, 12, "circle"),
    "GEO_WALL_PATH": FOUNDED,
    "GEO_WALL_SITE": FOUNDED[:2],
    "GEO_WALL_COVER": FOUNDED[:2],
    "GEO_WALL_THRUST": FOUNDED,
    "GEO_WALL_BEDS": FOUNDED,
    "GEO_WALL_SHEETS": (*FOUNDED[:2], 12),
    "GEO_WALL_FIGURES": (*FOUNDED[:2], [["whole", "circle:30 dimension:8 text:4"], ["near", "layer:12"]]),
    "GEO_DC_MODULUS": (110, 50, 560, 0.44, 0.9, 9.6, 28.9),
    "GEO_PULLOUT_FORCE": (0.001, 0.6, 392, 50, 6791, 0, 22, 1, 24.8),
    "GEO_HYPERBOLA_FIT": ([[row[1]] for row in READINGS[:5]], [[row[2] for row in READINGS[:5]]], 0.0001),
    "GEO_PULLOUT_TESTS": (READINGS, 0.0001),
    "GEO_FRICTION_FIT": ([[20, 40, 60]], [[12], [19], [29]]),
}
