"""The batch itself: which rows need work, sharing it among the cores, and writing what comes back."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from joblib import Parallel, cpu_count, delayed

from xlcalc.book.batch.section import Outcome, Section, work
from xlcalc.book.batch.stamp import digest, note_of, stamped
from xlcalc.book.batch.table import SUMMARY, Entry, read_table
from xlcalc.book.cases import Case, CaseLike, read_case
from xlcalc.book.templates import template_path
from xlcalc.errors import FileError, XlcalcError
from xlcalc.inputs.design import check_designable
from xlcalc.inputs.fields import Progress
from xlcalc.inputs.mend import folded
from xlcalc.reports.summary import summary_workbook
from xlcalc.version import __version__
from xlcalc.xlsx.files import PARTIAL_SUFFIX, PathLike, check_writable, read_file, write_file


@dataclass(frozen=True)
class Batch:
    sections: list[Section]
    summary: Path

    @property
    def failures(self) -> list[Section]:
        return [section for section in self.sections if section.error]

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row per section."""
        import pandas

        return pandas.DataFrame(self.records())

    def records(self) -> list[dict[str, Any]]:
        return [
            {
                "name": s.name,
                "line": s.line,
                "file": s.path and s.path.name,
                **s.inputs,
                **s.outputs,
                "error": s.error and str(s.error),
            }
            for s in self.sections
        ]


def batch(
    table: PathLike, base: CaseLike, output: PathLike, *, design: bool = False, summary_only: bool = False,
    overwrite: bool = False, jobs: int | None = None, progress: Progress | None = None,
) -> Batch:  # fmt: skip
    """A report for each row of a table, and a summary. A bad row does not raise: see `Batch.failures`.

    Reports that an earlier run made from the same inputs are kept, so running again resumes.
    """
    case, folder = read_case(base), Path(output)
    if design:
        check_designable(case.form)
    columns, entries = read_table(Path(table), case.form)
    summary = folder / f"{SUMMARY}.xlsx"
    replaces_summary = overwrite or bool(note_of(summary))
    _prepare(folder, summary, replaces_summary)
    plan = _Plan(case, columns, Path(table), None if summary_only else folder, design, overwrite)
    sections = []
    for section in plan.sections(entries, jobs or cpu_count()):
        sections.append(section)
        if progress:
            progress("sections", len(sections) / len(entries))
    sections.sort(key=lambda section: section.line)
    write_file(
        summary, stamped(summary_workbook(case.form, columns, sections), {"job": SUMMARY}), replaces_summary
    )
    return Batch(sections, summary)


def _prepare(folder: Path, summary: Path, overwrite: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise FileError(f"{folder}: is not a folder")
    check_writable(summary, overwrite)
    for leftover in folder.glob(f".*{PARTIAL_SUFFIX}"):
        with suppress(OSError):
            leftover.unlink()


@dataclass(frozen=True)
class _Plan:
    """`folder` is None where no reports are wanted."""

    case: Case
    columns: list[str]
    table: Path
    folder: Path | None
    design: bool
    overwrite: bool

    def sections(self, entries: list[Entry], jobs: int) -> Iterator[Section]:
        waiting = []
        for entry in entries:
            settled = self._without_work(entry)
            if settled:
                yield settled
            else:
                waiting.append(entry)
        calls = (
            delayed(work)(self.case.form.kind, self._typed(e), self.columns, self.design, bool(self.folder))
            for e in waiting
        )
        # Starting the workers takes about as long as a few sections do.
        outcomes = Parallel(jobs if len(waiting) > 3 else 1, return_as="generator")(calls)
        for entry, outcome in zip(waiting, outcomes, strict=True):
            yield self._finished(entry, outcome)

    def _without_work(self, entry: Entry) -> Section | None:
        """A row that cannot be read, that is already done, or whose file cannot be written."""
        path = self._path(entry)
        if entry.error:
            return self._failed(entry, XlcalcError(entry.error, "この行の測点か列の数が正しくありません"))
        if path is None:
            return None
        note = note_of(path)
        if note.get("job") == self._job(entry):
            return Section(entry.line, entry.name, path, note["inputs"], note["outputs"])
        try:
            if path.is_symlink() or path.resolve() == self.table.resolve():
                raise FileError(f"{path}: is a link, or the table itself; rename the section")
            check_writable(path, self.overwrite)
        except FileError as error:
            return Section(entry.line, entry.name, None, {}, {}, error)
        return None

    def _finished(self, entry: Entry, outcome: Outcome) -> Section:
        path = self._path(entry)
        if outcome.error:
            return self._failed(entry, XlcalcError(*outcome.error))
        section = Section(entry.line, entry.name, path, outcome.inputs, outcome.outputs)
        if path and outcome.workbook:
            note = {"job": self._job(entry), "inputs": outcome.inputs, "outputs": outcome.outputs}
            try:
                write_file(path, stamped(outcome.workbook, note), self.overwrite)
            except FileError as error:
                return replace(section, path=None, outputs={}, error=error)
        return section

    def _failed(self, entry: Entry, error: XlcalcError) -> Section:
        path = self._path(entry)
        if path and path.exists():
            error = XlcalcError(
                f"{error}\n{path.name} is from an earlier run",
                f"{error.japanese}\n{path.name} は以前の結果です",
            )
        return Section(entry.line, entry.name, None, {}, {}, error)

    def _path(self, entry: Entry) -> Path | None:
        return self.folder / f"{entry.stem}.xlsx" if self.folder else None

    def _typed(self, entry: Entry) -> dict[str, Any]:
        own = {"in_case": entry.name} | entry.cells
        replaced = {name.casefold() for name in own}
        return {
            name: value for name, value in self.case.inputs.items() if folded(str(name)) not in replaced
        } | own

    def _job(self, entry: Entry) -> str:
        return digest((self._product, self.design, self.columns, self._typed(entry)))

    @cached_property
    def _product(self) -> str:
        return digest((__version__, read_file(template_path(self.case.form.kind))))
