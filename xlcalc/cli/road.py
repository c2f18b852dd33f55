"""The commands that work along a road."""

from collections import Counter
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import xlcalc
from xlcalc.cli import console
from xlcalc.cli.options import Force, Strict

if TYPE_CHECKING:
    from xlcalc.book.batch import Batch
    from xlcalc.book.wall import Wall

app = typer.Typer()

Folder = Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")]
Jobs = Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Processes; every core by default.")]
Sheet = Annotated[str | None, typer.Option("--sheet", help="Read this sheet alone.")]


@app.command()
def batch(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV file or workbook with a section per row.")
    ],
    base: Annotated[
        Path, typer.Option("--base", help="The case file or report that gives every other input.")
    ],
    output: Folder,
    design: Annotated[bool, typer.Option("--design", help="Lay each section out automatically.")] = False,
    summary_only: Annotated[bool, typer.Option("--summary-only", help="Write no reports.")] = False,
    jobs: Jobs = None,
    json: Annotated[bool, typer.Option("--json", help="Print the summary as a JSON list.")] = False,
    sheet: Sheet = None,
    strict: Strict = False,
    force: Force = False,
) -> None:
    """Build one report per row of a table, and a summary. Run it again to resume."""
    with console.progress() as progress:
        made = xlcalc.batch(
            table,
            base,
            output,
            design=design,
            summary_only=summary_only,
            overwrite=force,
            jobs=jobs,
            progress=progress,
            sheet=sheet,
        )
    _show_batch(made, table, json)
    if made.failures:
        raise typer.Exit(2)
    if strict and not all(section.passed for section in made.sections):
        raise typer.Exit(1)


@app.command()
def wall(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV file or workbook with 測点, 追加距離, 天端高 and 地盤高.")],
    output: Folder,
    base: Annotated[Path | None, typer.Option("--base", help="The case file or report that gives every other input; TABLE itself by default.")] = None,
    least_length: Annotated[float | None, typer.Option("--least-length", help="Of a stretch, in metres; 5 by default.")] = None,
    step: Annotated[float | None, typer.Option("--step", help="The base steps by multiples of this, in metres.")] = None,
    max_lengths: Annotated[int | None, typer.Option("--max-lengths", help="The most lengths in the whole wall.")] = None,
    max_grades: Annotated[int | None, typer.Option("--max-grades", help="The most grades in the whole wall.")] = None,
    merging: Annotated[float | None, typer.Option("--merging", help="The per cent more that a long wall may cost for fewer distinct sections; 2 by default.")] = None,
    bind: Annotated[str, typer.Option("--bind", help="The reports in the PDF: governing, all, or none for no PDF.")] = "governing",
    jobs: Jobs = None,
    json: Annotated[bool, typer.Option("--json", help="Print the layout as one JSON object.")] = False,
    sheet: Sheet = None,
    strict: Strict = False,
    force: Force = False,
) -> None:  # fmt: skip
    """Lay out one continuous wall along its stations, with its elevation, quantities, reports and PDF."""
    with console.progress() as progress:
        made = xlcalc.wall(
            table, base, output, least_length=least_length, step=step, max_lengths=max_lengths, max_grades=max_grades,
            merging=merging, bind=bind, sheet=sheet, overwrite=force, jobs=jobs, progress=progress,
        )  # fmt: skip
    show_wall(made, json)
    if strict and not made.passed:
        raise typer.Exit(1)


def show_wall(made: "Wall", as_json: bool = False) -> None:
    layout = made.layout
    for note in made.notes:
        console.note(*note)
    for stretch in layout.failures:
        where, causes = f"{stretch.outline.start:g}-{stretch.outline.end:g} m", stretch.fit.error or ("", "")
        console.warn(
            f"NG: {console.either('stretch', '区間')} {stretch.number}, {where}: {console.either(*causes)}"
        )
    if as_json:
        print(dumps(made.record()))
        return
    print(" ".join((f"{made.workbook}: {made.verdict}", *layout.mention("out_scope"))))
    counts = len(layout.stretches), len(made.reports), f"{made.area:,.1f} {layout.scheme.unit}"
    cost = "" if made.cost is None else f", {made.cost:,.0f} {console.either('yen', '円')}"
    print(
        console.either(
            "  {} stretches, {} reports; reinforcement {}", "  {} 区間、計算書 {} 断面、補強材 {}"
        ).format(*counts)
        + cost
    )
    if layout.failures:
        print(console.either("  the stretches that fail are not counted", "  不成立の区間は数量に含みません"))
    if layout.premium is not None:
        print(
            console.either(
                "  {:+.1%} against designing each stretch's section alone",
                "  各区間を単独で設計した場合に比べて {:+.1%}",
            ).format(layout.premium)
        )
    if unchecked := layout.mention("out_unchecked"):
        print(console.either("  not checked: ", "  未検討：") + "、".join(unchecked))


def _show_batch(batch: "Batch", table: Path, as_json: bool) -> None:
    for note in batch.notes:
        console.note(f"{table}: {note.english}", f"{table}：{note.japanese}")
    for section in batch.sections:
        if section.error and section.place:
            where = (
                f"{table}, {section.place} ({section.name}): ",
                f"{table} の {section.place.japanese}（{section.name}）：",
            )
            causes = zip(where, (str(section.error), section.error.japanese), strict=True)
            console.complain(
                *("\n".join(start + line for line in cause.splitlines()) for start, cause in causes)
            )
    if as_json:
        print(dumps(batch.records()))
        return
    for section in batch.sections:
        if not section.passed and not section.error:
            print(
                f"{section.name}: {section.outputs['out_verdict']}  {section.outputs.get('out_governing', '')}"
            )
    faulty = console.either("with errors", "件エラー")
    verdicts = Counter(section.outputs.get("out_verdict", faulty) for section in batch.sections)
    print(f"{batch.summary}: " + ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    for scope in dict.fromkeys(
        filter(None, (section.outputs.get("out_scope") for section in batch.sections))
    ):
        print(f"  {scope}")
