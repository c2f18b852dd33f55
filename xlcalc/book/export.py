"""What is handed over: a values-only workbook, the checker's copy, a PDF, or a DXF of the section."""

from dataclasses import replace
from pathlib import Path

from xlcalc.book.checker import freeze_searches
from xlcalc.book.compute import Computed, Result, compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.report_pdf import Printable, report_pdfs
from xlcalc.book.values_only import strip_to_values
from xlcalc.errors import FileError
from xlcalc.inputs.fields import Progress
from xlcalc.xlsx.files import PathLike, check_writable, write_file
from xlcalc.xlsx.package import Package

FORMATS = (".xlsx", ".pdf", ".dxf")


def export(
    file: PathLike,
    output: PathLike,
    *,
    overwrite: bool = False,
    progress: Progress | None = None,
    formulas: bool = False,
) -> Result:
    """The format follows the output's suffix. Results are computed afresh, and bad input exports nothing.

    With `formulas`, an .xlsx keeps all but its GEO_* calls live: the checker's copy.
    """
    source, path = Path(file), Path(output)
    suffix = path.suffix.lower()
    if suffix not in FORMATS:
        raise FileError(
            f"{path}: the name must end in {', '.join(FORMATS)}",
            f"ファイル名は {'、'.join(FORMATS)} で終えてください",
        )
    if formulas and suffix != ".xlsx":
        raise FileError(
            f"{path}: a copy with formulas must end in .xlsx",
            "照査用の複製のファイル名は .xlsx で終えてください",
        )
    package = Package.open(source)
    if path.exists() and path.samefile(source):
        raise FileError(
            f"{path}: is the workbook itself, whose formulas would be lost", "元のブックには上書きできません"
        )
    check_writable(path, overwrite)
    computed = compute(Evaluation(package), progress)
    if computed.error:
        raise computed.error
    write_file(
        path,
        _drawing(computed) if suffix == ".dxf" else _copy(computed.evaluation, suffix, formulas),
        overwrite,
    )
    return replace(computed.result, path=path)


def _copy(evaluation: Evaluation, suffix: str, formulas: bool) -> bytes:
    if suffix == ".pdf":
        return report_pdfs([Printable(evaluation)])[0]
    if formulas:
        freeze_searches(evaluation)
    else:
        strip_to_values(evaluation.package)
    return evaluation.package.to_bytes()


def _drawing(computed: Computed) -> bytes:
    from xlcalc.reports.drawing import section_drawing

    return section_drawing(computed.result.kind, computed.inputs, computed.result.outputs)
