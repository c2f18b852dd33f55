"""`wall`, as Python calls it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from joblib import cpu_count

from xlcalc.book.batch.folder import sources_of
from xlcalc.book.batch.table import Note
from xlcalc.book.cases import CaseLike, read_case
from xlcalc.book.wall.ledger import Ledger
from xlcalc.book.wall.papers import Papers
from xlcalc.book.wall.stations import read_stations
from xlcalc.book.wall.work import Crew, Fits, write_reports
from xlcalc.errors import FileError, XlcalcError
from xlcalc.inputs.fields import Progress, Values
from xlcalc.inputs.mend import BadValueError, is_blank, mend
from xlcalc.reports.road.stations import RULE_PREFIX
from xlcalc.results.road.fitting import Fit
from xlcalc.results.road.layout import RULES, Layout, Rules, Stretch, lay_out
from xlcalc.xlsx.files import PathLike

BINDINGS = ("governing", "all", "none")
_SUNK = "地層と地下水位は、基礎の段差で深くなる分を見込んだ値"


@dataclass(frozen=True)
class Wall:
    """`reports` go by section. `written` are the files that this run made; the others were up to date."""

    layout: Layout
    workbook: Path
    elevation: Path
    pdf: Path | None
    reports: dict[str, Path]
    written: list[Path]
    notes: list[Note] = field(default_factory=list)

    @property
    def verdict(self) -> str:
        return self.layout.verdict

    @property
    def passed(self) -> bool:
        return not self.layout.failures

    @property
    def area(self) -> float:
        """m² of sheet, or m of strip."""
        return round(self.layout.quantity, 3)

    @property
    def cost(self) -> float | None:
        """Of the reinforcement, in yen. None while a grade in use has no price."""
        return None if self.layout.cost is None else float(round(self.layout.cost))

    @property
    def stretches(self) -> list[dict[str, Any]]:
        return [self._record(stretch) for stretch in self.layout.stretches]

    def record(self) -> dict[str, Any]:
        """What --json prints."""
        layout = self.layout
        return {
            "verdict": self.verdict,
            "scope": layout.mention("out_scope"),
            "unchecked": layout.mention("out_unchecked"),
            "area": self.area,
            "cost": self.cost,
            "cost_alone": float(round(layout.cost_alone)) if layout.priced else None,
            "premium": None if layout.premium is None else round(layout.premium, 4),
            "stretches": self.stretches,
        }

    def _record(self, stretch: Stretch) -> dict[str, Any]:
        outline, fit, grades = stretch.outline, stretch.fit, self.layout.scheme.grades
        downward = stretch.courses[::-1]  # as a report lists them
        return {
            "start": outline.start,
            "end": outline.end,
            "base": outline.base,
            "top": outline.top,
            "levels": [course.level for course in downward],
            "lengths": [course.layer.length for course in downward],
            "materials": [grades[course.layer.grade - 1].name for course in downward],
            "spacings": [course.layer.spacing for course in downward],
            "spans": [[list(span) for span in course.spans] for course in downward],
            "verdict": stretch.verdict,
            "ratio": fit.ratio,
            "cause": fit.error[0] if fit.error else None,
            "file": self.reports[stretch.section].name if stretch.section else None,
        }


def wall(
    table: PathLike, base: CaseLike | None, output: PathLike, *, least_length: float | None = None,
    step: float | None = None, max_lengths: int | None = None, max_grades: int | None = None,
    merging: float | None = None, bind: str = "governing", sheet: str | None = None, overwrite: bool = False, jobs: int | None = None,
    progress: Progress | None = None,
) -> Wall:  # fmt: skip
    """Lay out one wall along its stations, and write its reports, drawings, quantities and PDF.

    With no `base`, `table` is a wall's report that holds its own stations and rules. Bad input raises and writes
    nothing. A stretch that cannot be made to pass does not raise: see `Wall.verdict`.
    """
    if bind not in BINDINGS:
        raise XlcalcError(
            f"bind is one of {', '.join(BINDINGS)}, not '{bind}'",
            f"bind は {'、'.join(BINDINGS)} のいずれかです",
        )
    case = read_case(table if base is None else base, RULE_PREFIX)
    given = {"least_length": least_length, "step": step, "max_lengths": max_lengths, "max_grades": max_grades}
    given["merging"] = merging
    rules = _rules(case.others | {name: value for name, value in given.items() if value is not None})
    survey = read_stations(Path(table), case, sheet)
    ledger = Ledger(Path(output), sources_of(table, base), overwrite)
    crew = Crew(survey.scheme, jobs or cpu_count(), progress or (lambda task, done: None))
    fits = Fits(crew, ledger.folder)
    layout = lay_out(survey.scheme, survey.profile, survey.sites, rules, fits)
    fits.forget_unused()
    inputs = {
        name: _report_inputs(survey.cover, name, shared[0].fit) for name, shared in layout.sections.items()
    }
    reports, refused = write_reports(crew, ledger, inputs)
    layout = layout.without(refused)
    files = {name: path.name for name, path in reports.items()}
    papers = Papers(
        layout, survey.cover, inputs, files, [note.japanese for note in survey.notes], crew.product
    )
    crew.progress("drawings", 0.0)
    elevation, workbook = papers.write_drawings(ledger), papers.write_workbook(ledger)
    crew.progress("drawings", 1.0)
    pdf = None if bind == "none" else _bound(papers, ledger, bind, crew.progress)
    ledger.clear_away()
    return Wall(layout, workbook, elevation, pdf, reports, ledger.written, [*survey.notes, *ledger.notes])


def _rules(typed: Values) -> Rules:
    mended = {}
    for rule in (rule for rule in RULES if not is_blank(typed.get(rule.name))):
        try:
            mended[rule.name] = mend(rule, typed[rule.name])
        except BadValueError as error:
            raise XlcalcError(
                f"{rule.name} ({rule.label}): {error}", f"{rule.label}：{error.japanese}"
            ) from None
    return Rules(**mended)


def _report_inputs(cover: Values, section: str, fit: Fit) -> Values:
    own = {"in_case": f"断面 {section}", "in_first_page": 1, "in_first_chapter": 1}
    remarks = "。".join(filter(None, (_SUNK * fit.sunk, cover["in_remarks"])))
    return fit.inputs | cover | own | {"in_remarks": remarks[:200] or None}


def _bound(papers: Papers, ledger: Ledger, bind: str, progress: Progress) -> Path | None:
    """With no program to print it, the rest of the work still stands."""
    path, governing = ledger.place("wall.pdf"), papers.layout.governing()
    progress("PDF", 0.0)
    try:
        papers.write_pdf(ledger, path, list(papers.layout.sections) if bind == "all" else governing)
    except FileError:
        raise
    except XlcalcError as error:
        ledger.withdraw(path)
        ledger.notes.append(Note(f"no PDF was made: {error}", f"PDF は作成していません：{error.japanese}"))
        return None
    progress("PDF", 1.0)
    return path
