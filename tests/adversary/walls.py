"""Seeded walls with no layout yet, on level ground and on hillsides, as case files."""

import random

import numpy as np

GRADES = {"G35": (35, 1100), "G70": (70, 2000), "G120": (120, 3100), "G200": (200, 4800)}


def wall(seed):
    pick = random.Random(seed)
    kind = ("geotextile", "geotextile", "terre_armee")[seed % 3]
    own, H, crest = (_geotextile if kind == "geotextile" else _terre_armee)(pick)
    inputs = {
        "gamma": _number(pick, 17, 21), "phi": _number(pick, 28, 38), "kh": pick.choice([0.1, 0.15, 0.2]),
        "slip_method": pick.choice(["modified_fellenius"] * 3 + ["fellenius", "bishop", "spencer"]),
        **own,
    }  # fmt: skip
    if kind == "terre_armee" or pick.random() < 0.9:
        inputs |= _foundation(pick, H, crest)
    return {
        "kind": kind,
        "inputs": {f"in_{name}": value for name, value in inputs.items() if value is not None},
    }


def surveyed(pick, H, crest, thicknesses, points):
    """A bench cut into a hillside, over strata that dip and undulate."""
    fall, rise = pick.choice([0, 0.15, 0.3, 0.45]), pick.choice([0, 0.2, 0.4])
    bench, heel, far = _number(pick, 1, 6), round(crest + 4 + H * pick.uniform(1.1, 2), 1), 30 + 3 * H
    cut = round(H * pick.uniform(0.3, 1), 1) * bool(rise)
    ground = [(-far, -fall * (far - bench)), (-bench, 0), (heel, 0), (heel + 0.6 * cut + 0.1, cut)]
    ground.append((heel + far, cut + rise * far / 2))
    x = np.linspace(-far, heel + far, points)
    bed = np.interp(x, [-far, 0, heel + far], [-fall * far, 0, pick.uniform(0, 1) * ground[-1][1]])
    bed += pick.choice([0, 0.3]) * np.sin(x / pick.uniform(3, 9))
    bed -= max((bed - np.interp(x, *np.transpose(ground))).max(), 0) * pick.choice([0, 1])
    lines = [ground, *(list(zip(x, bed - depth, strict=True)) for depth in np.cumsum(thicknesses))]
    lines[-1] = [
        (x, min(y, np.interp(x, *np.transpose(ground)) - 1.5, -1 if x < heel + 20 else y))
        for x, y in lines[-1]
    ]
    rows = [(k, round(float(x), 2), round(float(y), 2)) for k, line in enumerate(lines, 1) for x, y in line]
    inputs = dict(
        zip(("stratum_no", "stratum_x", "stratum_y"), map(list, zip(*rows, strict=True)), strict=True)
    )
    if pick.random() < 0.4:
        low = _number(pick, 0.3, 4)
        inputs["water_x"] = [-far, -bench, heel, heel + far]
        inputs["water_y"] = [round(ground[0][1] - low, 2), -low, pick.choice([-low, 0.2 * cut]), 0.6 * cut]
    return inputs


def _number(pick, low, high):
    return round(pick.uniform(low, high), 1)


def _geotextile(pick):
    H, n, H1 = pick.randint(4, 24) / 2, pick.choice([0, 0.1, 0.3, 0.5, 1.0]), pick.choice([0, 0, 1, 3, 6])
    starts = [_number(pick, 0, 6) for _ in range(pick.choice([0, 1, 1, 2]))]
    n1 = pick.choice([1, 1.5, 1.5, 1.8, 2])
    return {
        "H": H, "n": n, "H1": H1, "n1": n1, "berm": pick.choice([0, 1, 2]),
        "c_fill": _number(pick, 5, 25) if n1 < 1.5 else None,
        "c": pick.choice([0, 0, 5, 10]), "load_q": [pick.choice([10, 10, 40, 120]) for _ in starts],
        "load_start": starts, "load_end": [round(x + pick.uniform(1, 8), 1) for x in starts],
        "load_kind": [pick.choice(["live", "dead"]) for _ in starts],
        "material_name": list(GRADES), "material_Tmax": [T for T, _ in GRADES.values()],
        "material_price": [price for _, price in GRADES.values()], "material_Fcr": [1.67] * len(GRADES),
        **{f"material_{factor}": [1] * len(GRADES) for factor in ("FD", "FC", "FB")},
    }, H, n * H  # fmt: skip


def _terre_armee(pick):
    H, H1, start = 0.75 * pick.randint(4, 14), pick.choice([0, 2, 4]), _number(pick, 1, 8)
    return {
        "Hw": H, "Ht": 0.5, "Bt": 1.0, "H1": H1, "Bb": round(1.8 * H1, 1), "Tw": 0.14, "gamma_fill": 19,
        "load_q": pick.choice([0, 10, 30]), "load_XL": start, "load_XR": start + 6,
        "strip": "高強度リブ付き", "bolt": "M12", "strip_price": 1500,
        "slip_model": pick.choice([None, None, "cohesion"]),
    }, H, 0.0  # fmt: skip


def _foundation(pick, H, crest):
    def stratum(deep):
        kind = pick.choice(["sand", "sand", "rock", "clay", "seam"] if deep else ["sand", "sand", "rock"])
        thickness = _number(pick, 0.2, 0.6) if kind == "seam" else _number(pick, 1.5, 9)
        phi, c = {
            "sand": (_number(pick, 30, 38), _number(pick, 5, 30)),
            "rock": (_number(pick, 35, 42), _number(pick, 40, 150)),
            "clay": (0, _number(pick, 40 + 8 * H, 80 + 16 * H)),
            "seam": pick.choice([(0, _number(pick, 20 + 6 * H, 40 + 10 * H)), (_number(pick, 15, 25), 10)]),
        }[kind]
        return thickness, _number(pick, 16, 21), phi, c

    thickness, gamma, phi, c = map(list, zip(*map(stratum, range(pick.choice([1, 2, 3, 5]))), strict=True))
    inputs = {"ground_gamma": gamma, "ground_phi": phi, "ground_c": c, "Df": 0.5, "qu": 3000, "qu_eq": 3000}
    inputs |= pick.choice([{}, {}, {"back_phi": 27}, {"back_phi": 33, "back_c": 10}])
    if pick.random() < 0.5:
        return inputs | surveyed(pick, H, crest, thickness, pick.choice([4, 12, 30]))
    return inputs | {"ground_thickness": thickness, "water_depth": pick.choice([None, 0, 2.5])}
