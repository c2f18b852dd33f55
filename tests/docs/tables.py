"""The tables of docs/verification.md."""

from functools import cache

import numpy as np

from tests.helpers import case, published, sheet_results, values_of
from tests.methods import test_bearing_near_slope as near_slope
from tests.methods.test_fem import EXTENSIBLE, JOINT, ONE_ELEMENT, RIGID, one_element
from tests.methods.test_slip import published_factors
from tests.methods.test_spencer import published_surfaces
from tests.methods.test_wedge import mononobe_okabe
from xlcalc import FUNCTIONS
from xlcalc.book.examples import paper_cases
from xlcalc.inputs.check import clean
from xlcalc.inputs.fem_embankment import embankment_of
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.methods.fem.study import run
from xlcalc.reports.reference import markdown_table

VOLUMES = ("constant_nu", "constant_bulk")
NEAR_THE_END = 0.2  # m, of 0.25


def example(kind):
    ours, rows = sheet_results(case(kind)), []
    for name, expected in published(kind)["expected"].items():
        found, label = ours[name], f"`{name}`"
        if isinstance(expected, list):
            row = int(np.abs(np.subtract(found, expected)).argmax())
            found, expected, label = found[row], expected[row], f"{label}, row {row + 1} of {len(expected)}"
        rows.append((label, expected, found, "" if found == expected else f"{found - expected:+.3f}"))
    return markdown_table(("Result", "Published", "xlcalc", "Difference"), rows)


def stability():
    rows = [
        (f"{name}, {method}", ", ".join(map(str, values)), f"{ours:.3f}")
        for name, method, values, ours, _ in published_factors()
    ]
    rows += [
        (name, ", ".join(map(str, values)), f"{ours:.3f}") for name, values, ours, _ in published_surfaces()
    ]
    for name, kh in (("Coulomb", 0), ("Mononobe-Okabe, kh = 0.2", 0.2)):
        closed = 0.5 * 19 * 36 * mononobe_okabe(30, 20, 0, 0, kh)
        rows.append(
            (f"{name} (kN/m)", f"{closed:.3f}", f"{FUNCTIONS['GEO_WEDGE_PA'](6, 19, 30, 20, 0, 0, kh):.3f}")
        )
    return markdown_table(("Problem", "Published or closed form", "xlcalc"), rows)


def firm_ground():
    ground = {"ground_thickness": [5], "ground_gamma": [20], "ground_phi": [38], "ground_c": [50]}
    rows = []
    for model in ("strips", "cohesion"):
        ours = sheet_results(case("terre_armee", slip_model=model, **ground))
        pairs = (
            "{:.3f}, {:.3f}".format(*(ours[f"out_Fs_{name}{suffix}"] for suffix in ("", "_eq")))
            for name in ("sliding", "bearing", "overall")
        )
        rows.append((f"`{model}`", *pairs, ours["out_verdict"]))
    return markdown_table(("`in_slip_model`", "Sliding", "Bearing", "Circles", "Verdict"), rows)


def bearing_near_slope():
    rows = []
    for beta, b in [(0, 0), *near_slope.SLOPES]:
        circles = (
            near_slope.by_circles(beta, b, gamma) for gamma in (near_slope.WEIGHTLESS, near_slope.HEAVY)
        )
        figures = (f"{q / near_slope.C:.2f}" for q in (near_slope.by_formula(beta, b), *circles))
        rows.append((beta, b if beta else "", *figures))
    return markdown_table(("β (°)", "b/B", "Formula", "Circles, no weight", "Circles, γH/c = 2"), rows)


def closed_forms():
    rows = [
        (f"One element at ε = {100 * e:g} % (kN/m²)", x, f"{one_element(e, 20):.2f}") for e, x in ONE_ELEMENT
    ]
    for name, EA, points in (("Rigid grid", 1e9, RIGID), ("EA = 392 kN/m", 392, EXTENSIBLE)):
        pulled = ((u, x, FUNCTIONS["GEO_PULLOUT_FORCE"](u, 0.6, EA, 50, *JOINT)) for u, x in points)
        rows += [(f"{name}, pulled {1000 * u:g} mm (kN/m)", x, f"{ours:.2f}") for u, x, ours in pulled]
    return markdown_table(("Check", "Closed form", "xlcalc"), rows)


def refinement():
    rows = []
    for fineness, steps in ((0.5, 40), (1, 5), (1, 40), (1, 160), (2, 40), (3, 40)):
        made = run(footing_of(values_of(case("fem_footing", fineness=fineness, steps=steps))), "joint")
        rows.append(
            (
                fineness,
                len(made.mesh.quads),
                steps,
                f"{made.end.load:.1f}",
                f"{100 * made.grid_strain(0)[0]:.3f}",
            )
        )
    return markdown_table(("Fineness", "Elements", "Steps", "q (kN/m²)", "Centre strain (%)"), rows)


@cache
def paper_run(name, contact=None, volume=VOLUMES[0]):
    """A run, with the inputs that it had."""
    chosen = paper_cases()[name]
    values = clean(chosen.form, {**chosen.inputs, "in_volume": volume})
    problem = footing_of(values) if name.startswith("footing") else embankment_of(values)
    return run(problem, contact or values["in_interface"]), values


def end_strains(made):
    return np.array(
        [np.interp(NEAR_THE_END, made.grid_x(0), made.grid_strain(0, state)) for state in made.history]
    )


def share_above(made, depth):
    return made.mesh.areas[(made.safety < 1) & (made.mesh.centres[:, 1] > -depth)].sum() / made.plastic_area


def mean_shear(made):
    shear = made.shears[1]
    return (np.abs(shear.tau) / shear.limit).mean()


def stuck_share(interface):
    return float(interface.tau0(50) / interface.limit(50))


def paper():
    footings, fills = [], []
    for name in paper_cases():
        if name.startswith("footing"):
            pair, values = [paper_run(name, None, volume)[0] for volume in VOLUMES], paper_run(name)[1]
            columns = zip(*(_footing_figures(made, values["in_D"]) for made in pair), strict=True)
            depth = f"{values['in_D'] / values['in_B']:.1f}" if pair[0].mesh.grids else ""
            footings.append((values["in_interface"], depth, *(a and f"{a} ({b})" for a, b in columns)))
        else:
            fills += [
                (name.removeprefix("embankment_"), c, *_fill_figures(paper_run(name, c)[0]))
                for c in ("joint", "bonded")
            ]
    shares = [stuck_share(footing_of(paper_run("footing_none")[1]).interface)]
    shares += [
        stuck_share(embankment_of(paper_run(name)[1]).interface)
        for name in paper_cases()
        if name.startswith("emb")
    ]
    return "\n\n".join([
        markdown_table(
            ("Footing", "D/B", "q (kN/m²)", "Centre strain (%)", f"Strain at {NEAR_THE_END} m (%)", "Heave (mm)", "at x (m)", "Plastic (cm²)", "above the grid (%)"),
            footings,
        ),
        markdown_table(("Fill, second layer", "Model", "Peak strain (%)", "at x (m)", "At the ends (%)", "τ/τult, mean", "greatest"), fills),
        "At σn = 50 kN/m², τ0/τult is {:.2f} by table 5, and {:.2f} and {:.2f} by table 8.".format(*shares),
    ])  # fmt: skip


def _footing_figures(made, depth):
    rise, reinforced = made.end.rise, bool(made.mesh.grids)
    strains = (
        (f"{100 * made.grid_strain(0)[0]:.2f}", f"{100 * end_strains(made)[-1]:.3f}")
        if reinforced
        else ("", "")
    )
    above = f"{100 * share_above(made, depth):.0f}" if reinforced else ""
    return (
        f"{made.end.load:.0f}",
        *strains,
        f"{1000 * rise.max():.2f}",
        f"{made.surface_x[rise.argmax()]:.2f}",
        f"{1e4 * made.plastic_area:.0f}",
        above,
    )


def _fill_figures(made):
    strain = 100 * made.grid_strain(1)
    shear = (f"{mean_shear(made):.2f}", f"{made.shears[1].used:.2f}") if made.shears else ("", "")
    return (
        f"{strain.max():.3f}",
        f"{made.grid_x(1)[strain.argmax()]:.1f}",
        f"{strain[0]:.3f}, {strain[-1]:.3f}",
        *shear,
    )


TABLES = {
    **{kind: lambda kind=kind: example(kind) for kind in ("geotextile", "terre_armee", "mattress")},
    **{
        table.__name__: table
        for table in (stability, firm_ground, bearing_near_slope, closed_forms, refinement, paper)
    },
}
