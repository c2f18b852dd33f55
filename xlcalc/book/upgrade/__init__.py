"""`upgrade`: a stored report moved to the present format, with the user's inputs and sheets."""

from dataclasses import replace
from pathlib import Path

from xlcalc.book.compute import Result, compute
from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.printed_form import printed_form
from xlcalc.book.reading import form_in, version_in
from xlcalc.book.seen import input_sheet
from xlcalc.book.templates import template_path
from xlcalc.book.upgrade.inputs import transfer
from xlcalc.book.upgrade.rebuilding import Rebuilding
from xlcalc.book.verbs import check_output
from xlcalc.errors import FileError
from xlcalc.inputs.fields import Form, Progress
from xlcalc.inputs.kinds import FORMAT_VERSION
from xlcalc.xlsx.files import PathLike, write_file
from xlcalc.xlsx.package import Package


def upgrade(
    file: PathLike,
    output: PathLike | None = None,
    *,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Write the report anew in the present format: by default beside `file`, which is never changed.

    It also mends a report of the present format whose input sheet or formulas were damaged. The result's `notes`
    say what to look at. Inputs that are now refused are moved all the same, so that they can be mended there; then this raises.
    """
    source = Path(file)
    path = Path(output) if output else source.with_name(upgraded_name(source.stem) + source.suffix)
    package = Package.open(source)
    if path.exists() and path.samefile(source):
        raise FileError(
            f"{path}: is the original, which is kept; name another file",
            "元のブックは残します。別の名前にしてください",
        )
    if package.has_macros and path.suffix.lower() == ".xlsx":
        raise FileError(
            f"{path}: a workbook with macros must be saved as .xlsm",
            "マクロ付きのブックは .xlsm で保存してください",
        )
    check_output(path, overwrite)
    stored = Evaluation(package)
    form = form_in(stored)
    if form is None:
        raise FileError(
            f"{source}: is not a report made by xlcalc, so it has no format to upgrade",
            f"{source} は xlcalc の計算書ではありません",
        )
    verdict = package.area("out_verdict")
    # As it was stored: today's functions may already fail what the workbook last showed as OK.
    before = [stored.old_value(key) for key in stored.keys([verdict] if verdict else [])]
    was_ok = before == ["OK"] or (before == [None] and stored.named("out_verdict") == [["OK"]])
    rebuilt, notes = _rebuilt(stored, form)
    rebuilt.label = str(path)
    computed = compute(Evaluation(rebuilt), progress)
    write_file(path, _saved(rebuilt, form, path), overwrite)
    if error := computed.error:
        told = [
            *notes,
            Fault(str(path), "was written; mend it there", "に移しました。そちらで直してください"),
        ]
        error.args = ("\n".join([str(error), *(f"{note.cell}: {note.english}" for note in told)]),)
        error.japanese = "\n".join([error.japanese, *(f"{note.cell} {note.japanese}" for note in told)])
        raise error
    if was_ok and (now := computed.result.verdict) != "OK":
        notes.append(Fault(source.name, f"read OK, and is now {now}", f"判定が OK から {now} に変わりました"))
    return replace(computed.result, path=path, notes=(*notes, *computed.result.notes))


def upgraded_name(stem: str) -> str:
    return f"{stem}_v{FORMAT_VERSION}"


def _rebuilt(stored: Evaluation, form: Form) -> tuple[Package, list[Fault]]:
    sections, template = printed_form(form.kind, version_in(stored)), Package.open(template_path(form.kind))
    sheet = input_sheet(stored, sections)
    if sheet is None:
        raise FileError(
            f"{stored.package.label}: its input sheet has been deleted", "「入力」シートが削除されています"
        )
    rebuilding = Rebuilding(
        stored, form, sections, template, transfer(stored, sheet, sections, form, template)
    )
    return rebuilding.run(), rebuilding.notes


def _saved(package: Package, form: Form, path: Path) -> bytes:
    if path.suffix.lower() != ".xlsm":
        return package.to_bytes()
    from xlcalc.vba.workbook import with_macros

    return with_macros(package, form.kind)
