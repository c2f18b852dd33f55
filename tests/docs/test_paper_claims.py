"""What docs/verification.md says of the paper's claims, including where we do not find them."""

import numpy as np

from tests.docs.tables import end_strains, mean_shear, paper_run, share_above

JOINT, BONDED = (
    [f"footing_{k}_{contact}" for k in range(first, 9, 2)] for first, contact in ((1, "joint"), (2, "bonded"))
)
FILLS = ("embankment_siltstone", "embankment_weathered_rock")


def runs(names, contact=None, volume="constant_nu"):
    return [paper_run(name, contact, volume)[0] for name in names]


def test_strain_in_the_footing():
    pairs = list(zip(runs(JOINT), runs(BONDED), strict=True))
    for joint, bonded in pairs:
        assert joint.grid_strain(0).argmax() == 0
        assert (np.diff([joint.grid_strain(0, state)[0] for state in joint.history]) > 0).all()
        assert bonded.grid_strain(0)[0] > joint.grid_strain(0)[0]
    assert [end_strains(bonded)[-1] < end_strains(joint)[-1] for joint, bonded in pairs] == [
        False,
        True,
        True,
        True,
    ]
    assert [(np.diff(end_strains(bonded)[::10]) < 0).all() for _, bonded in pairs] == [
        False,
        False,
        True,
        True,
    ]


def test_heave():
    usual, bulky = runs(JOINT), runs(JOINT, volume="constant_bulk")
    assert all(b.end.rise.max() > 9 * a.end.rise.max() > 0 for a, b in zip(usual, bulky, strict=True))
    places = [[made.surface_x[made.end.rise.argmax()] for made in listed] for listed in (usual, bulky)]
    assert np.ptp(places[0]) == 0
    assert places[1][-1] < places[1][0]


def test_the_plastic_zone():
    (unreinforced,) = runs(["footing_none"])
    assert (
        max(made.plastic_area for made in runs(JOINT))
        < unreinforced.plastic_area
        < min(made.plastic_area for made in runs(BONDED))
    )
    assert (
        np.diff([share_above(made, D) for made, D in zip(runs(JOINT), (0.03, 0.05, 0.08, 0.1), strict=True)])
        > 0
    ).all()


def test_the_fills():
    for joint, bonded in zip(runs(FILLS, "joint"), runs(FILLS, "bonded"), strict=True):
        strain = joint.grid_strain(1)
        assert strain.max() > 3 * max(strain[0], strain[-1])
        assert bonded.grid_strain(1).max() < strain.max()
        assert np.abs(joint.shears[1].tau).argmax() == 0
        assert 0.2 < mean_shear(joint) < 1 / 3 < joint.shears[1].used
