"""The example footing. Against OpenSeesPy: the same unreinforced elastic mesh, assembled and solved anew each time."""

import json
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from threadpoolctl import threadpool_limits

from tests.benchmarks.measure import process, seconds
from tests.helpers import case, values_of
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.methods.fem.stepping import Solver
from xlcalc.methods.fem.study import run

SYSTEMS = ("BandSPD", "ProfileSPD", "BandGeneral", "SparseSYM", "SparseGeneral", "UmfPack")
E, NU = 2e4, 0.333


def figures():
    for fineness, repeats in ((1.8, 5), (5.7, 1)):
        content = case("fem_footing", fineness=fineness, steps=100, compare="off")
        problem = footing_of(values_of(content))
        alone = seconds(lambda p=problem: run(p, "joint"), repeats)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.json").write_text(json.dumps(content))
            whole, memory = process(
                "-m", "xlcalc", "build", Path(folder, "a.json"), "-o", Path(folder, "a.xlsx")
            )
        yield (
            f"jointed, {problem.element_count:,} elements, 100 steps",
            f"{alone:.1f} s; the whole build {whole:.1f} s and {memory:.0f} MB",
        )
        with threadpool_limits(1):
            yield "  one assembly and solution", _against_opensees(fineness, 10 if repeats > 1 else 2)


def _against_opensees(fineness, repeats):
    model = footing_of(
        values_of(case("fem_footing", fineness=fineness, E=E, gamma=0, settlement=None, pressure=100))
    ).model("none")
    solver, force = Solver(model), model.stages[0].force

    def cycle():
        solver.quads.update(solver.u)
        return solver.system.solve(solver.quads.moduli(), force - solver.quads.forces())

    ours, settlement = seconds(cycle, 2 * repeats + 1), cycle().min()
    times = {}
    for system in SYSTEMS:
        _load(model, force, system)
        times[system] = seconds(lambda: ops.analyze(1), repeats)
    theirs = min(ops.nodeDisp(int(node), 2) for node in model.mesh.nodes_at(1, 0.0) + 1) / repeats
    best = min(times, key=times.get)
    assert abs(theirs / settlement - 1) < 0.01, "the two programs solved different problems"
    return f"{1000 * ours:.1f} ms; OpenSeesPy's fastest ({best}) {1000 * times[best]:.1f} ms, {times[best] / ours:.1f} times as long"


def _load(model, force, system):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.nDMaterial("ElasticIsotropic", 1, E, NU)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    held = np.isin(np.arange(len(force)), model.held).reshape(-1, 2).astype(int).tolist()
    for node, (xy, fixed, load) in enumerate(
        zip(model.mesh.xy.tolist(), held, force.reshape(-1, 2).tolist(), strict=True), 1
    ):
        ops.node(node, *xy)
        if any(fixed):
            ops.fix(node, *fixed)
        if any(load):
            ops.load(node, *load)
    for element, corners in enumerate((model.mesh.quads + 1).tolist(), 1):
        ops.element("quad", element, *corners, 1.0, "PlaneStrain", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
