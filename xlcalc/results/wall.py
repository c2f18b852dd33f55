"""The checks and verdicts that both kinds of wall share."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlcalc.inputs.foundation import CASES, CHECKS, NOT_CHECKED, PARTS, Block
from xlcalc.methods.rounding import printed, ratio
from xlcalc.methods.stability.earthworks import earthworks, facing_area
from xlcalc.methods.stability.external import check_sheets, external_of
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.surfaces import slip_checks
from xlcalc.results import scope

_FS_NAMES = {"slip": "overall"}


def wall_results(block: Block, items: Mapping[str, str], internal: Mapping[str, float]) -> dict[str, Any]:
    """The verdicts on a whole wall. `items` labels the internal checks, and `internal` has their ratios."""
    site = block.site
    figures: dict[str, Any] = {}
    ratios = dict(internal)
    for suffix, case, layers in zip(CASES, site.cases, block.layers, strict=True):
        for name, demand, found in _checks(site, case, layers):
            ratios[f"{name}{suffix}"] = demand
            figures |= {f"out_{key}{suffix}": figure for key, figure in found.items()}
    labels = {**items, **CHECKS}
    # In the summary's order, so that of equal ratios the same one governs.
    named = {
        name + suffix: f"{label}（{case}）"
        for name, label in labels.items()
        for suffix, case in CASES.items()
        if name + suffix in ratios
    }
    # Layers are laid at the greatest spacing on purpose, so that rule governs only when it is broken.
    worst = max((name for name in named if name != "gap" or ratios[name] > 1), key=ratios.__getitem__)
    parts = {
        part: {
            k: v
            for k, v in ratios.items()
            if k.removesuffix("_eq") in names and site.founded and getattr(site, part)
        }
        for part, names in PARTS.items()
    }
    verdicts = {f"out_{name}": _verdict(part) for name, part in {"internal": internal, **parts}.items()}
    return {
        **figures,
        **{f"out_{name}_ratio": demand for name, demand in ratios.items()},
        **verdicts,
        "out_verdict": _verdict(ratios),
        "out_ratio": ratios[worst],
        "out_governing": named[worst],
        "out_failures": "".join(f"{label}。" for name, label in named.items() if ratios[name] > 1) or None,
        "out_scope": scope.scope_of(site) or None,
        "out_unchecked": scope.SEPARATOR.join(scope.unchecked(site, "connection" in internal)),
    }


def areas(block: Block) -> dict[str, float]:
    """Per metre of wall."""
    found = earthworks(block.site, block.layers[0])
    return {
        "out_fill_area": printed(found.reinforced + found.backfill + found.upper),
        "out_excavation_area": found.excavation,
        "out_facing_area": facing_area(block.site.H, block.site.n),
    }


def _checks(site: Site, case: Criteria, layers: Layers) -> Iterator[tuple[str, float, dict[str, float]]]:
    """Each check's name, ratio and figures."""
    if site.founded and site.external:
        external = external_of(site, case, layers)
        figures = {
            "PA": external.P,
            "Fs_sliding": external.Fs_sliding,
            "e": external.e,
            "Fs_bearing": external.Fs_bearing,
        }
        yield from ((name, demand, figures) for name, demand in external.ratios.items())
    if site.sheet:
        Fs = min(sheet.Fs for sheet in check_sheets(site, case, layers))
        yield "sheet", ratio(case.Fs_sliding, Fs), {"Fs_sheet": Fs}
    for name, found in slip_checks(site, case, layers):
        yield name, found.ratio, {f"Fs_{_FS_NAMES.get(name, name)}": found.Fs}


def _verdict(ratios: Mapping[str, float]) -> str:
    return NOT_CHECKED if not ratios else "OK" if all(demand <= 1 for demand in ratios.values()) else "NG"
