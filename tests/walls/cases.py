"""Walls for one mechanism at a time."""

from tests.helpers import case

UNLOADED = {"load_q": [], "load_start": [], "load_end": []}


def strata(*rows):
    """Rows of (thickness, γ, φ, c)."""
    names = ("thickness", "gamma", "phi", "c")
    return {
        f"ground_{name}": list(column) for name, column in zip(names, zip(*rows, strict=True), strict=True)
    }


FIRM = strata((6, 21, 40, 80))


def lines(*tops):
    """The stratum table for these tops, from the ground down to the firm base."""
    rows = [(number, x, y) for number, top in enumerate(tops, start=1) for x, y in top]
    columns = map(list, zip(*rows, strict=True))
    return dict(zip(("stratum_no", "stratum_x", "stratum_y"), columns, strict=True)) | {
        "ground_thickness": None
    }


def line(name, *points):
    return {f"{name}_x": [x for x, _ in points], f"{name}_y": [y for _, y in points]}


def sheets(H=6, L=5, every=0.5, Tmax=100, depths=None, **changes):
    """A geotextile wall of sand with a level top, no load and no foundation."""
    depths = depths or [round(every * k, 6) for k in range(1, round(H / every) + 1)]
    layers = {"layer_depth": depths, "layer_material": [1] * len(depths), "layer_length": [L] * len(depths)}
    plain = {"H": H, "H1": 0, "n1": None, "berm": None, "material_Tmax": [Tmax], **UNLOADED, **layers}
    return case("geotextile", **plain | changes)


def strips(**changes):
    """A Terre Armée wall with a level top, no load and no foundation."""
    return case("terre_armee", **{"Hw": 6, "H1": 0, "Bt": None, "Bb": None, "load_q": 0} | changes)
