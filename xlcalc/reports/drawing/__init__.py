"""The section as a DXF drawing, at true size in metres."""

from collections.abc import Mapping
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Values
from xlcalc.inputs.kinds import form_of
from xlcalc.reports.drawing.sections import SECTIONS
from xlcalc.version import __version__


def section_drawing(kind: str | None, values: Values, outputs: Mapping[str, Any]) -> bytes:
    if kind not in SECTIONS:
        raise XlcalcError(
            f"only these kinds have a section to draw: {', '.join(SECTIONS)}",
            "このブックには断面図がありません",
        )
    drawing = SECTIONS[kind](values, outputs)
    verdict = f"判定：{outputs['out_verdict']}　{outputs.get('out_note') or ''}"
    drawing.title(
        f"{form_of(kind).title}　断面図（単位 m）",
        values["in_site"],
        values["in_case"],
        verdict,
        f"xlcalc {__version__}",
    )
    return drawing.to_bytes()
