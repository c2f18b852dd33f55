"""The results of a pull-out test."""

from statistics import fmean
from typing import Any

from xlcalc.inputs.fields import COMPLETE, Values
from xlcalc.inputs.pullout import DIGITS, LAWS, fits_of, reduced
from xlcalc.methods.pullout import fit_friction
from xlcalc.methods.rounding import printed


def results(values: Values) -> dict[str, Any]:
    fits = fits_of(values)
    tests = {
        name: [printed(getattr(fit, name), digits) for fit in fits.values()]
        for name, digits in DIGITS.items()
    }
    tests["tau_ult"] = [printed(a + b) for a, b in zip(tests["tau0"], tests["tau1_ult"], strict=True)]
    found: dict[str, Any] = dict(zip(("out_u", "out_tau"), reduced(values), strict=True))
    found |= {f"out_test_{name}": column for name, column in (tests | {"sigma_n": list(fits)}).items()}
    for column, names in LAWS.items():
        law = fit_friction(list(fits), tests[column])
        found |= {f"out_{name}": printed(x, 2) for name, x in zip(names, law, strict=False)}
    return found | {"out_Ksi": printed(fmean(tests["Ksi"]), 0), "out_verdict": COMPLETE}
