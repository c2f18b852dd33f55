import pytest

from tests.calls import staged
from xlcalc.functions import FUNCTIONS, FunctionError
from xlcalc.functions.packing import frozen, values_in
from xlcalc.inputs.kinds import form_of

pack, site = FUNCTIONS["GEO_PACK"], FUNCTIONS["GEO_WALL_SITE"]


@pytest.mark.parametrize("name", ["geotextile_hillside", "terre_armee_hillside"])
def test_packed_inputs_are_the_listed_ones(name):
    kind = name.removesuffix("_hillside")
    listed = [
        *staged(name),
        ["in_gamma", 19 + 1 / 3],
        ["in_site", ' #N/A 𠮷 \\ "_x0041_" '],
        *[["in_ground_c", ""]] * 3,
    ]
    packed = pack(kind, listed)
    assert values_in(kind, frozen(packed)) == values_in(kind, frozen(listed))
    assert all(len(piece) <= 255 and piece.isascii() and " " not in piece for (piece,) in packed)


def test_every_hosts_blank_packs_alike():
    one, other = (pack("geotextile", [["in_c", blank], ["in_load_q", blank]]) for blank in (None, ""))
    assert one == other


def test_the_fullest_sheet_fits():
    form = form_of("geotextile")
    listed = [
        [name, -1e-5 / 3 if field.numeric else "あ" * 20]
        for name, field in form.fields.items()
        for _ in range(form.tables[name].capacity if name in form.tables else 1)
    ]
    assert pack("geotextile", listed)[-1] == [""]


@pytest.mark.parametrize(
    "spoil", [lambda rows: rows[:2], lambda rows: rows[1:], lambda rows: [["#VALUE!"]], lambda rows: [[1.0]]]
)
def test_a_part_of_the_text_is_refused(spoil):
    with pytest.raises(FunctionError, match="GEO_PACK"):
        site("geotextile", spoil(pack("geotextile", staged("geotextile_full"))))
