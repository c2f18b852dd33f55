"""The checks and verdicts that both kinds of wall share."""

from collections.abc import Mapping
from typing import Any

from xlcalc.inputs.foundation import CASES, EXTERNAL_CHECKS, NOT_CHECKED, OVERALL_CHECK, Block
from xlcalc.methods.stability.external import check_external
from xlcalc.methods.stability.overall import block_width, check_overall


def wall_results(block: Block, items: Mapping[str, str], internal: Mapping[str, float]) -> dict[str, Any]:
    """The verdicts on a whole wall. `items` labels the internal checks, and `internal` has their ratios."""
    site = block.site
    figures: dict[str, Any] = {}
    parts: dict[str, dict[str, float]] = {"internal": dict(internal), "external": {}, "overall": {}}
    for suffix, case, layers in zip(CASES, site.cases if site else (), block.layers, strict=False):
        if site and site.external:
            external = check_external(site, case, block_width(layers))
            parts["external"] |= {f"{name}{suffix}": ratio for name, ratio in external.ratios.items()}
            found = {
                "PA": external.P,
                "Fs_sliding": external.Fs_sliding,
                "e": external.e,
                "Fs_bearing": external.Fs_bearing,
            }
            figures |= {f"out_{name}{suffix}": figure for name, figure in found.items()}
        if site and site.overall:
            overall = check_overall(site, case, layers)
            parts["overall"][f"slip{suffix}"], figures[f"out_Fs_overall{suffix}"] = overall.ratio, overall.Fs
    ratios = {name: ratio for part in parts.values() for name, ratio in part.items()}
    worst = max(ratios, key=ratios.__getitem__)
    labels = {**items, **EXTERNAL_CHECKS, "slip": OVERALL_CHECK}
    named = {
        f"{name}{suffix}": f"{label}（{case}）"
        for name, label in labels.items()
        for suffix, case in CASES.items()
    }
    return {
        **figures,
        **{f"out_{name}_ratio": ratio for name, ratio in ratios.items()},
        **{f"out_{name}": _verdict(part) for name, part in parts.items()},
        "out_verdict": _verdict(ratios),
        "out_ratio": ratios[worst],
        "out_governing": named[worst],
        "out_failures": "".join(f"{named[name]}。" for name, ratio in ratios.items() if ratio > 1) or None,
    }


def _verdict(ratios: Mapping[str, float]) -> str:
    return NOT_CHECKED if not ratios else "OK" if all(ratio <= 1 for ratio in ratios.values()) else "NG"
