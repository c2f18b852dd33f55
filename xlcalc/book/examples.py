"""Sets of example workbooks. A file that is already exactly right is left alone, so they can be made again."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from xlcalc.book.cases import Case, read_case
from xlcalc.book.compute import Result
from xlcalc.book.templates import CASES, example_cases
from xlcalc.book.verbs import built
from xlcalc.book.wall import wall
from xlcalc.inputs.fem import CONTACTS
from xlcalc.inputs.fem_embankment import FILLS
from xlcalc.inputs.fields import Progress
from xlcalc.xlsx.files import PathLike, holds, write_file

DEPTH_RATIOS = (0.3, 0.5, 0.8, 1.0)


def demo(
    directory: PathLike = "xlcalc-demo", *, overwrite: bool = False, progress: Progress | None = None
) -> list[Result]:
    """Build every worked example, and last the wall across a valley, in a folder of its own."""
    cases = {case.stem: read_case(case) for case in example_cases()}
    results = _build_all(cases, Path(directory), overwrite, progress)
    # With no PDF, which needs Excel or LibreOffice.
    valley = wall(
        CASES / "valley.csv",
        CASES / "valley.toml",
        Path(directory, "valley"),
        bind="none",
        overwrite=overwrite,
        progress=progress,
    )
    outputs = {"out_verdict": valley.verdict, "out_area": valley.area, "out_cost": valley.cost}
    return [*results, Result(outputs, path=valley.workbook)]


def paper(
    directory: PathLike = "xlcalc-paper", *, overwrite: bool = False, progress: Progress | None = None
) -> list[Result]:
    """Build every analysis of「ジオグリッドで補強された粘性土地盤の解析的評価」."""
    return _build_all(paper_cases(), Path(directory), overwrite, progress)


def paper_cases() -> dict[str, Case]:
    """The eight footings of its table 3, the unreinforced one, and the two fills."""
    footing, embankment = (read_case(CASES / f"{kind}.toml") for kind in ("fem_footing", "fem_embankment"))

    def changed(case: Case, /, **changes: object) -> Case:
        return replace(case, inputs={**case.inputs, **{f"in_{name}": x for name, x in changes.items()}})

    cases = {}
    for number, (ratio, contact) in enumerate(
        ((r, c) for r in DEPTH_RATIOS for c in list(CONTACTS)[:2]), start=1
    ):
        title = f"ケース{number}　L/B = 5、D/B = {ratio}、{CONTACTS[contact]}"
        depth = ratio * footing.inputs["in_B"]
        cases[f"footing_{number}_{contact}"] = changed(
            footing, case=title, D=depth, interface=contact, compare="off"
        )
    cases["footing_none"] = changed(footing, case=CONTACTS["none"], interface="none", compare="off")
    for fill in FILLS:
        cases[f"embankment_{fill}"] = changed(
            embankment, case=embankment.form.fields["in_fill"].choices[fill], fill=fill
        )
    return cases


def _build_all(
    cases: Mapping[str, Case], directory: Path, overwrite: bool, progress: Progress | None
) -> list[Result]:
    results = []
    for number, (name, case) in enumerate(cases.items(), start=1):
        path = directory / f"{name}.xlsx"
        package, result = built(case)
        data = package.to_bytes()
        if not holds(path, data):
            write_file(path, data, overwrite)
        results.append(replace(result, path=path))
        if progress:
            progress("workbooks", number / len(cases))
    return results
