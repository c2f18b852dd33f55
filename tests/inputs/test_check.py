import pytest

from tests.helpers import case, values_of
from xlcalc import InputError
from xlcalc.inputs.kinds import KINDS, form_of


@pytest.mark.parametrize(
    ("changes", "name", "row", "cause"),
    [
        ({"H": None}, "in_H", None, "missing"),
        ({"c": None}, "in_c", None, "missing"),
        ({"Fs_slip": ""}, "in_Fs_slip", None, "blank"),
        ({"load_q": None, "load_start": None, "load_end": None}, "in_load_q", None, "write []"),
        ({"gama": 19}, "in_gama", None, "did you mean in_gamma"),
        ({"n1": None}, "in_n1", None, "H1 > 0"),
        ({"phi_star": 25}, "in_c_star", None, "blank"),
        ({"phi": 5}, "in_phi", None, "no maximum"),
        ({"alpha2": 0}, "in_alpha2", None, "no pull-out"),
        ({"load_end": [2]}, "in_load_end", 0, "not beyond"),
        ({"layer_length": [6] * 10}, "in_layer_length", 10, "blank"),
        ({"H": 7.6}, "in_layer_depth", 10, "below the base"),
        (
            {
                "layer_depth": [1, None, 3, 2],
                "layer_material": [1, "", 1, 1],
                "layer_length": [6, None, 6, 6],
            },
            "in_layer_depth",
            3,
            "order",
        ),
        ({"layer_material": [1] * 10 + [2]}, "in_layer_material", 10, "unknown material"),
        ({"layer_depth": [k / 20 for k in range(1, 82)]}, "in_layer_depth", None, "80 rows"),
    ],
)
def test_each_problem_names_its_input_and_row(changes, name, row, cause):
    with pytest.raises(InputError) as raised:
        values_of(case("geotextile", **changes))
    (problem,) = raised.value.problems
    assert (problem.name, problem.row) == (name, row)
    assert cause in problem.english


def test_standard_coefficients_default_and_materials_go_by_name():
    values = values_of(case("geotextile", layer_material=["ｇ-４０"] * 11))
    assert (values["in_Fs_slip"], values["in_load_kind"], values["in_layer_material"]) == (
        1.2,
        ["live"],
        [1] * 11,
    )


@pytest.mark.parametrize("kind", KINDS)
def test_names_differ_by_more_than_case(kind):
    names = [field.name.casefold() for section in form_of(kind).sections for field in section.fields]
    assert len(names) == len(set(names))
