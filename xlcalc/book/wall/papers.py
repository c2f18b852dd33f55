"""What is handed in beside the reports: drawings, the wall's workbook, and the bound PDF."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from lxml import etree

from xlcalc.book.batch.stamp import digest
from xlcalc.book.compute import compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.loaded import report_of
from xlcalc.book.wall.binding import Parts, bound_pdf
from xlcalc.book.wall.ledger import Ledger
from xlcalc.inputs.check import check
from xlcalc.inputs.fields import Values
from xlcalc.reports.drawing import section_drawing
from xlcalc.reports.road.cad import to_dxf, to_sxf
from xlcalc.reports.road.elevation import true_elevation
from xlcalc.reports.road.scene import Scene
from xlcalc.reports.road.sections import traced
from xlcalc.reports.road.workbook import WallBook, wall_workbook
from xlcalc.results.road.layout import Layout
from xlcalc.xlsx.cells import Sheet
from xlcalc.xlsx.package import RELATIONSHIPS, M, Package

_SXF = (".sfc", ".p21")
_DRAWING = "application/vnd.openxmlformats-officedocument.drawing+xml"


@dataclass(frozen=True)
class Papers:
    """`inputs` and `files` go by section. Nothing is made for a file that is already up to date."""

    layout: Layout
    cover: Values
    inputs: Mapping[str, Values]
    files: Mapping[str, str]
    notes: Sequence[str]
    product: str

    def write_drawings(self, ledger: Ledger) -> Path:
        """Returns the elevation's DXF."""
        for name in self.layout.governing():
            self._write_cad(ledger, f"section_{name}", digest((self.product, self.inputs[name])), name)
        return self._write_cad(ledger, "elevation", self._job, None)

    def write_workbook(self, ledger: Ledger) -> Path:
        path, job = ledger.place("wall.xlsx"), digest((self._job, self.files))
        if not ledger.holds(path, job):
            ledger.write(path, job, _finished(self._unbound))
        return path

    def write_pdf(self, ledger: Ledger, path: Path, sections: Sequence[str]) -> None:
        def front(bound: Parts) -> tuple[bytes, Parts]:
            book = self._book(bound)
            return _finished(book), book.parts

        job = digest((self._job, self.files, sections))
        if not ledger.holds(path, job):
            reports = {f"計算書　断面 {name}": self.inputs[name] for name in sections}
            pages = self._unbound.pages_before(len(reports))
            ledger.write(path, job, bound_pdf(self.layout.scheme.form, front, pages, reports, self.cover))

    def _write_cad(self, ledger: Ledger, stem: str, job: str, section: str | None) -> Path:
        paths = {suffix: ledger.place(stem + suffix) for suffix in (".dxf", *_SXF)}
        if due := [suffix for suffix, path in paths.items() if not ledger.holds(path, job)]:
            scene = self._scenes[section] if section else true_elevation(self.layout, self.cover)
            made = to_sxf(scene, stem) | {".dxf": self._sections[section] if section else to_dxf(scene)}
            for suffix in due:
                ledger.write(paths[suffix], job, made[suffix])
        return paths[".dxf"]

    def _book(self, bound: Parts) -> WallBook:
        return wall_workbook(self.layout, self.cover, self.files, self._scenes, bound, self.notes)

    @cached_property
    def _job(self) -> str:
        layout = self.layout
        return digest((self.product, layout.profile, layout.rules, layout.stretches, self.cover, self.notes))

    @cached_property
    def _scenes(self) -> dict[str, Scene]:
        return {name: traced(dxf) for name, dxf in self._sections.items()}

    @cached_property
    def _unbound(self) -> WallBook:
        return self._book([])

    @cached_property
    def _sections(self) -> dict[str, bytes]:
        form = self.layout.scheme.form
        checked = {name: check(form, self.inputs[name]) for name in self.layout.governing()}
        return {
            name: section_drawing(form.kind, c.values, report_of(form, c)[1].outputs)
            for name, c in checked.items()
        }


def _finished(book: WallBook) -> bytes:
    """With its formulas' results stored, and its drawings on their sheets."""
    computed = compute(Evaluation(Package(book.workbook)))
    if computed.error:
        raise computed.error
    package = computed.evaluation.package
    for number, (title, drawing) in enumerate(book.drawings.items(), start=1):
        part = f"xl/drawings/drawing{number}.xml"
        package.parts[part] = drawing
        package.declare(part, _DRAWING)
        link = package.link(package.sheets[title], f"{RELATIONSHIPS}/drawing", part)
        Sheet(package, title).place(etree.Element(f"{M}drawing", {f"{{{RELATIONSHIPS}}}id": link}))
    return package.to_bytes()
