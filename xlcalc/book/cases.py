"""Case files: a kind and its inputs, in TOML or JSON."""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc.errors import FileError
from xlcalc.inputs.fields import Form
from xlcalc.inputs.kinds import form_of
from xlcalc.inputs.mend import folded
from xlcalc.xlsx.files import MEGABYTE, PathLike, decode, read_file

LARGEST_CASE = 2 * MEGABYTE

CaseLike = PathLike | Mapping[str, Any]


@dataclass(frozen=True)
class Case:
    form: Form
    inputs: Mapping[str, Any]


def read_case(source: CaseLike) -> Case:
    """From a file, or from a mapping of the same shape."""
    label = "case" if isinstance(source, Mapping) else str(source)
    content = source if isinstance(source, Mapping) else _parsed(Path(source))
    top = {folded(str(key)): value for key, value in content.items()} if isinstance(content, Mapping) else {}
    if not isinstance(top.get("kind"), str):
        raise FileError(f'{label}: needs a top-level "kind", such as kind = "geotextile"')
    if not isinstance(top.get("inputs"), Mapping):
        raise FileError(f'{label}: needs an "inputs" table of in_* names')
    return Case(form_of(top["kind"]), top["inputs"])


def _parsed(path: Path) -> Any:
    text = decode(path, read_file(path, LARGEST_CASE))
    is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    # A Japanese keyboard leaves full-width spaces where the syntax allows only plain ones.
    for attempt in (text, text.replace("\u3000", " ").replace("\xa0", " ")):
        try:
            return (
                json.loads(attempt, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(attempt)
            )
        except (ValueError, RecursionError) as error:
            cause = error
    hint = "" if is_json else ' A value with a unit or full-width digits needs quotes: in_H = "8.0m".'
    raise FileError(f"{path}: is not valid {'JSON' if is_json else 'TOML'}: {cause}.{hint}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise ValueError(f"{key} is given twice")
        content[key] = value
    return content
