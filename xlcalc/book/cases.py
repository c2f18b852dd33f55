"""Cases: a kind and its inputs, from TOML, JSON or a report workbook."""

import json
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlcalc.book.compute import FormulaError
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import located
from xlcalc.book.reading import form_in, sheet_problems, typed_in
from xlcalc.book.unknowns import unknown_inputs
from xlcalc.errors import FileError
from xlcalc.inputs.fields import Form
from xlcalc.inputs.kinds import form_of
from xlcalc.inputs.mend import folded, is_blank
from xlcalc.xlsx.files import MEGABYTE, PathLike, decode, read_file
from xlcalc.xlsx.package import Package

LARGEST_CASE = 2 * MEGABYTE
ZIP_OR_OLE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_STRINGS = re.compile(r"""#.*|'''[\s\S]*?'''|'[^'\n]*'|"((?:[^"\\\n]|\\.)*)"?""")
_PATH = re.compile(r"(?<![A-Za-z])[A-Za-z]:\\|^\\\\|\.\\|\\.*\.[A-Za-z]{2,4}$")
_TWO_WAYS = (
    (("in_top_x", "in_top_y"), ("in_H1", "in_n1", "in_berm", "in_Bt", "in_Bb")),
    (("in_water_x", "in_water_y"), ("in_water_depth",)),
    (("in_stratum_x", "in_stratum_y", "in_stratum_no"), ("in_ground_thickness",)),
)

CaseLike = PathLike | Mapping[str, Any]


@dataclass(frozen=True)
class Case:
    form: Form
    inputs: Mapping[str, Any]
    others: dict[str, Any] = field(default_factory=dict)  # a workbook's further named cells, where asked for

    def with_inputs(self, own: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs with `own` in place of those that have the same name, however it is spelt.

        A surveyed line also replaces the short way of giving the same thing, and the other way round.
        """
        replaced = {name.casefold() for name in own}
        for ways in _TWO_WAYS:
            for given, other in (ways, ways[::-1]):
                replaced |= {name.casefold() for name in other if given[0] in own}
        return {k: v for k, v in self.inputs.items() if folded(str(k)) not in replaced} | dict(own)


def read_case(source: CaseLike, prefix: str | None = None) -> Case:
    """From a case file, a report workbook, or a mapping of a case file's shape. `prefix` picks `Case.others`."""
    if isinstance(source, Mapping):
        return _case_in(source, "case")
    path = Path(source)
    data = read_file(path)
    if data.startswith(ZIP_OR_OLE):
        return _case_of_report(Package(data, str(path)), prefix)
    return _case_in(_parsed(path), str(path))


def _case_in(content: Any, label: str) -> Case:
    top = {folded(str(key)): value for key, value in content.items()} if isinstance(content, Mapping) else {}
    if not isinstance(top.get("kind"), str):
        raise FileError(
            f'{label}: needs a top-level "kind", such as kind = "geotextile"',
            f'{label} の先頭に、kind = "geotextile" のように種類を書いてください',
        )
    if not isinstance(top.get("inputs"), Mapping):
        raise FileError(
            f'{label}: needs an "inputs" table of in_* names', f"{label} に [inputs] がありません"
        )
    stray = ", ".join(str(key) for key in content if folded(str(key)).startswith("in_"))
    if stray:
        raise FileError(
            f"{label}: {stray} stands outside the inputs table, and would be ignored; move it below [inputs]",
            f"{label} の {stray} が [inputs] の外にあります。[inputs] の下へ移してください",
        )
    return Case(form_of(top["kind"]), top["inputs"])


def _case_of_report(package: Package, prefix: str | None) -> Case:
    """A bad value may yet be replaced by a table's or by a design, but a sheet that misleads is refused."""
    evaluation = Evaluation(package)
    form = form_in(evaluation)
    if form is None:
        raise FileError(
            f"{package.label}: is a workbook, but not a report made by xlcalc, so it has no inputs to read",
            f"{package.label} は xlcalc の計算書ではありません",
        )
    if unknown := unknown_inputs(evaluation):
        raise FormulaError(unknown)
    typed, of_sheet = typed_in(evaluation, form), sheet_problems(evaluation, form)
    if of_sheet:
        raise located(package, form, of_sheet)
    for column in (typed[name] for name in form.tables if name in typed):
        while column and is_blank(column[-1]):
            column.pop()
    named = {name: evaluation.named(name) for name in package.names if prefix and name.startswith(prefix)}
    return Case(
        form, typed, {name[len(prefix or "") :]: cells[0][0] for name, cells in named.items() if cells}
    )


def _parsed(path: Path) -> Any:
    text = decode(path, read_file(path, LARGEST_CASE))
    is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    _check_backslashes(path, text, is_json)
    # A Japanese keyboard leaves full-width spaces where the syntax allows only plain ones.
    for attempt in (text, text.replace("\u3000", " ").replace("\xa0", " ")):
        try:
            return (
                json.loads(attempt, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(attempt)
            )
        except (ValueError, RecursionError) as error:
            cause = error
    hint = "" if is_json else ' A value with a unit or full-width digits needs quotes: in_H = "8.0m".'
    language = "JSON" if is_json else "TOML"
    raise FileError(
        f"{path}: is not valid {language}: {cause}.{hint}",
        f"{path} を {language} として読めません（{cause}）",
    )


def _check_backslashes(path: Path, text: str, is_json: bool) -> None:
    """In double quotes, a Windows path either fails to parse or silently gains tabs and line breaks."""
    for string in _STRINGS.finditer(text):
        lone = set(re.findall(r"\\(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)", string[1] or "")) - set('\\"/')
        escapes = {escape for escape in lone if len(escape) == 1}
        if escapes - set("nrt") or (escapes and _PATH.search(string[1])):
            line = text.count("\n", 0, string.start()) + 1
            quotes = ("", "") if is_json else (", or put the text in 'single quotes'", "か、全体を ' で囲む")
            raise FileError(
                f"{path}, line {line}: a backslash in double quotes starts an escape; write it twice{quotes[0]}",
                f"{path} の {line} 行目：円記号（\\）は2つ重ねる{quotes[1]}ようにしてください",
            )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise ValueError(f"{key} is given twice")
        content[key] = value
    return content
