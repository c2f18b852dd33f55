import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.calls import CALLS
from xlcalc import FUNCTIONS
from xlcalc.functions import FunctionError
from xlcalc.functions.registry import argument_help

CONTRACT = [
    "GEO_TREQ(H, n, gamma, phi, [c], [Fs], [mode])",
    "GEO_TREQ_EQ(H, n, gamma, phi, c, kh, [Fda], [mode])",
    "GEO_WEDGE_PA(H, gamma, phi, delta, [c], [alpha], [kh], [loads], [ground])",
    "GEO_SLIP_FS(tops, soils, Xc, Yc, R, [method], [kh], [water], [loads], [layers])",
    "GEO_SLIP_MIN(tops, soils, base_y, [method], [kh], [water], [loads], [layers])",
    "GEO_SLIP_PATH_FS(tops, soils, path, [kh], [water], [loads], [layers])",
    "GEO_SLIP_PATH_MIN(tops, soils, base_y, [kh], [water], [loads], [layers])",
    "GEO_DC_MODULUS(sigma1, sigma3, K, n, Rf, c, phi)",
    "GEO_PULLOUT_FORCE(u, L, EA, sigma_n, Ksi, c0, delta0, c1, delta1)",
]
ODD = st.sampled_from(
    [None, "", "x", "#N/A", True, 0, -1, 1e-9, 0.5, 1, 45, 1e9, [[1, 2]], [[0], [0]], [[1, 1, 1]]]
)


def test_the_fixed_signatures():
    assert set(CONTRACT) <= {function.signature for function in FUNCTIONS.values()}


def test_every_function_has_a_sample_call_and_help_that_fits_excel():
    assert CALLS.keys() == FUNCTIONS.keys()
    for function in FUNCTIONS.values():
        assert len(CALLS[function.name]) == len(function.arguments)
        assert len(",".join(argument.name for argument in function.arguments)) < 255
        for text in (function.help, *map(argument_help, function.arguments)):
            assert len(text) < 255
            assert not text.isascii()


@pytest.mark.parametrize("name", [name for name, call in CALLS.items() if call])
@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.data())
def test_an_odd_argument_gives_a_value_or_a_japanese_cause(name, data):
    call = list(CALLS[name])
    call[data.draw(st.integers(0, len(call) - 1))] = data.draw(ODD)
    try:
        result = FUNCTIONS[name](*call)
    except FunctionError as error:
        assert not error.japanese.isascii()
    else:
        assert isinstance(result, list if FUNCTIONS[name].returns_array else float | str)
