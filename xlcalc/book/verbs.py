"""new, build, design and recalc, as Python calls them."""

from dataclasses import replace
from pathlib import Path

from xlcalc.book.cases import Case, CaseLike, read_case
from xlcalc.book.compute import Result, compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import filled
from xlcalc.book.templates import cells_named, template_path
from xlcalc.errors import FileError
from xlcalc.inputs.fields import Progress
from xlcalc.inputs.kinds import form_of
from xlcalc.results.design import designed
from xlcalc.xlsx.files import PathLike, check_writable, write_file
from xlcalc.xlsx.package import Package


def new(kind: str, file: PathLike, *, overwrite: bool = False) -> Path:
    """A template that holds the worked example."""
    path = Path(file)
    check_output(path, overwrite)
    _save(Package.open(template_path(kind)), form_of(kind).kind, path, overwrite)
    return path


def build(
    case: CaseLike, output: PathLike, *, overwrite: bool = False, progress: Progress | None = None
) -> Result:
    """Fill a template from a case, compute it and store the results. Bad input writes nothing."""
    path, loaded = Path(output), read_case(case)
    check_output(path, overwrite)
    package, result = built(loaded, progress)
    _save(package, result.kind, path, overwrite)
    return replace(result, path=path)


def design(case: CaseLike, output: PathLike, *, overwrite: bool = False) -> Result:
    """Find the cheapest layout that passes, and build its report. The case needs no layout of its own.

    The result also has out_cost_before, and out_least_cost: whether it is certain that nothing cheaper passes.
    """
    loaded = read_case(case)
    check_output(Path(output), overwrite)
    with cells_named(loaded.form):
        made = designed(loaded.form, loaded.inputs)
    result = build({"kind": loaded.form.kind, "inputs": made.inputs}, output, overwrite=overwrite)
    return replace(
        result, outputs=result.outputs | {"out_cost_before": made.cost_before, "out_least_cost": made.least}
    )


def recalc(
    file: PathLike,
    output: PathLike | None = None,
    *,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Recompute any workbook that uses GEO_*, in place unless `output` is given.

    On bad input the workbook is still written, so that it shows the cause and no old OK; then this raises.
    """
    source, path = Path(file), Path(output or file)
    package = Package.open(source)
    overwrite = overwrite or path.resolve() == source.resolve()
    if package.has_macros and path.suffix.lower() == ".xlsx":
        raise FileError(
            f"{path}: a workbook with macros must be saved as .xlsm (or use `xlcalc export`)",
            "マクロのあるブックは .xlsm で保存してください（マクロを除くには xlcalc export を使います）",
        )
    check_output(path, overwrite)
    computed = compute(Evaluation(package), progress)
    _save(package, computed.result.kind, path, overwrite)
    if computed.error:
        raise computed.error
    return replace(computed.result, path=path)


def built(case: Case, progress: Progress | None = None) -> tuple[Package, Result]:
    package = Package.open(template_path(case.form.kind))
    computed = compute(filled(package, case.form, case.inputs), progress)
    if computed.error:
        raise computed.error
    return package, computed.result


def check_output(path: Path, overwrite: bool) -> None:
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise FileError(
            f"{path}: a workbook's name must end in .xlsx or .xlsm",
            "ファイル名は .xlsx か .xlsm で終えてください",
        )
    check_writable(path, overwrite)


def _save(package: Package, kind: str | None, path: Path, overwrite: bool) -> None:
    if path.suffix.lower() == ".xlsm" and not package.has_macros:
        from xlcalc.vba.workbook import with_macros

        write_file(path, with_macros(package, kind), overwrite)
    else:
        write_file(path, package.to_bytes(), overwrite)
