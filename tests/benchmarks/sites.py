"""The largest site that the input sheet is meant for."""

import math

SOILS = {
    "in_ground_gamma": [19, 18, 18.5, 17, 19, 18, 20, 21],
    "in_ground_phi": [35, 28, 32, 20, 33, 26, 36, 38],
    "in_ground_c": [20, 30, 10, 45, 15, 40, 20, 50],
}


def with_strata(content):
    """A level example on 8 undulating strata of 30 points each, under ground that is level only at the wall."""

    def height(line, x):
        wave = 0.4 * math.sin(0.3 * x + line)
        return -1.6 * line + wave + 0.01 * x if line else 0.0 if -3 <= x <= 16 else wave - 0.4

    points = [(k + 1, x, round(height(k, x), 2)) for k in range(9) for x in range(-36, 54, 3)]
    lines = dict(
        zip(
            ("in_stratum_no", "in_stratum_x", "in_stratum_y"),
            map(list, zip(*points, strict=True)),
            strict=True,
        )
    )
    inputs = {name: value for name, value in content["inputs"].items() if name != "in_ground_thickness"}
    return content | {"inputs": inputs | SOILS | lines}
