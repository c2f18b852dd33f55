"""The batch itself: which rows need work, sharing it among the cores, and writing what comes back."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from joblib import cpu_count

from xlcalc.book.batch.folder import check_not_source, prepare, sources_of
from xlcalc.book.batch.section import Outcome, Section, work
from xlcalc.book.batch.stamp import digest, note_of, stamped
from xlcalc.book.batch.stems import SUMMARY, stems
from xlcalc.book.batch.table import Entry, Note, read_table
from xlcalc.book.batch.workers import in_order
from xlcalc.book.cases import Case, CaseLike, read_case
from xlcalc.book.templates import template_path
from xlcalc.errors import FileError, XlcalcError
from xlcalc.inputs.fields import Progress
from xlcalc.reports.summary import summary_workbook
from xlcalc.results.design import check_designable
from xlcalc.version import __version__
from xlcalc.xlsx.files import PathLike, check_writable, read_file, write_file


@dataclass(frozen=True)
class Batch:
    sections: list[Section]
    summary: Path
    notes: list[Note] = field(default_factory=list)  # what of the table was hidden or skipped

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
    sheet: str | None = None,
) -> Batch:  # fmt: skip
    """A report for each row of a table, and a summary. A bad row does not raise: see `Batch.failures`.

    Reports that an earlier run made from the same inputs are kept, so running again resumes.
    """
    case, folder = read_case(base), Path(output)
    if design:
        check_designable(case.form)
    read = read_table(Path(table), case.form, sheet=sheet)
    columns, entries, sources = read.columns, read.entries, sources_of(table, base)
    summary = folder / f"{SUMMARY}.xlsx"
    replaces_summary = overwrite or bool(note_of(summary))
    check_not_source(summary, sources)
    prepare(folder)
    check_writable(summary, replaces_summary)
    paths = [None if summary_only else folder / f"{stem}.xlsx" for stem in stems(e.name for e in entries)]
    plan = _Plan(case, columns, sources, design, overwrite)
    done: dict[int, Section] = {}
    for number, section in plan.sections(list(zip(entries, paths, strict=True)), jobs or cpu_count()):
        done[number] = section
        if progress:
            progress("sections", len(done) / len(entries))
    sections = [done[number] for number in range(len(entries))]
    workbook = summary_workbook(case.form, columns, sections, [note.japanese for note in read.notes])
    write_file(summary, stamped(workbook, {"job": SUMMARY}), replaces_summary)
    return Batch(sections, summary, read.notes)


@dataclass(frozen=True)
class _Plan:
    """A row's path is None where no reports are wanted."""

    case: Case
    columns: list[str]
    sources: list[Path]
    design: bool
    overwrite: bool

    def sections(self, rows: list[tuple[Entry, Path | None]], jobs: int) -> Iterator[tuple[int, Section]]:
        waiting = []
        for number, (entry, path) in enumerate(rows):
            settled = self._without_work(entry, path)
            if settled:
                yield number, settled
            else:
                waiting.append((number, entry, path))
        calls = (
            (self.case.form.kind, self._typed(entry), self.columns, self.design, bool(path))
            for _, entry, path in waiting
        )
        outcomes = in_order(work, calls, len(waiting), jobs)
        for (number, entry, path), outcome in zip(waiting, outcomes, strict=True):
            yield number, self._finished(entry, path, outcome)

    def _without_work(self, entry: Entry, path: Path | None) -> Section | None:
        """A row that cannot be read, that is already done, or whose file cannot be written."""
        if entry.error:
            return _failed(entry, path, entry.error)
        if path is None:
            return None
        note = note_of(path)
        if note.get("job") == self._job(entry):
            return _section(entry, path, note["inputs"], note["outputs"])
        try:
            check_not_source(path, self.sources)
            check_writable(path, self.overwrite)
        except FileError as error:
            return _failed(entry, None, error)
        return None

    def _finished(self, entry: Entry, path: Path | None, outcome: Outcome) -> Section:
        if outcome.error:
            return _failed(entry, path, XlcalcError(*outcome.error))
        section = _section(entry, path, outcome.inputs, outcome.outputs)
        if path and outcome.workbook:
            note = {"job": self._job(entry), "inputs": outcome.inputs, "outputs": outcome.outputs}
            try:
                write_file(path, stamped(outcome.workbook, note), self.overwrite)
            except FileError as error:
                return replace(section, path=None, outputs={}, error=error)
        return section

    def _typed(self, entry: Entry) -> dict[str, Any]:
        return self.case.with_inputs({"in_case": entry.name} | entry.cells)

    def _job(self, entry: Entry) -> str:
        return digest((self._product, self.design, self.columns, self._typed(entry)))

    @cached_property
    def _product(self) -> str:
        return digest((__version__, read_file(template_path(self.case.form.kind))))


def _section(entry: Entry, path: Path | None, inputs: dict[str, Any], outputs: dict[str, Any]) -> Section:
    return Section(entry.place.line, entry.name, path, inputs, outputs, place=entry.place)


def _failed(entry: Entry, path: Path | None, error: XlcalcError) -> Section:
    if path and path.exists():
        error = XlcalcError(
            f"{error}\n{path.name} is from an earlier run", f"{error.japanese}\n{path.name} は以前の結果です"
        )
    return replace(_section(entry, None, {}, {}), error=error)
