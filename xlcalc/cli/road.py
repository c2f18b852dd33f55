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

app = typer.Typer()


@app.command()
def batch(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV file or workbook with a section per row.")
    ],
    base: Annotated[
        Path, typer.Option("--base", help="The case file or report that gives every other input.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")],
    design: Annotated[bool, typer.Option("--design", help="Lay each section out automatically.")] = False,
    summary_only: Annotated[bool, typer.Option("--summary-only", help="Write no reports.")] = False,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Processes; every core by default.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the summary as a JSON list.")] = False,
    sheet: Annotated[str | None, typer.Option("--sheet", help="Read this sheet alone.")] = None,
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


def _show_batch(batch: "Batch", table: Path, as_json: bool) -> None:
    for note in batch.notes:
        console.warn(f"note: {table}: {note.english}")
    for section in batch.failures:
        for line in str(section.error).splitlines():
            console.warn(f"error: {table}, {section.place} ({section.name}): {line}")
    if as_json:
        print(dumps(batch.records()))
        return
    for section in batch.sections:
        if not section.passed and not section.error:
            print(
                f"{section.name}: {section.outputs['out_verdict']}  {section.outputs.get('out_governing', '')}"
            )
    verdicts = Counter(section.outputs.get("out_verdict", "with errors") for section in batch.sections)
    print(f"{batch.summary}: " + ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
