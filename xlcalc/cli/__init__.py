"""The commands. Exit status: 0 computed, 1 not OK under --strict, 2 bad input."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import addin, console

app = typer.Typer(
    help="Live Excel calculation reports for reinforced soil.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.add_typer(addin.app, name="addin")

Case = Annotated[Path, typer.Argument(metavar="CASE", help="A TOML or JSON case file.")]
Workbook = Annotated[Path, typer.Argument(metavar="FILE", help="An .xlsx or .xlsm workbook.")]
Output = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
Force = Annotated[bool, typer.Option("--force", "-f", help="Overwrite files that exist.")]
Json = Annotated[bool, typer.Option("--json", help="Print every out_* value as one JSON object.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 unless the verdict is OK.")]


@app.callback(invoke_without_command=True)
def options(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    if version:
        print(f"xlcalc {xlcalc.__version__}")
        raise typer.Exit


@app.command()
def demo(
    directory: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("xlcalc-demo"), force: Force = False
) -> None:
    """Build every worked example and print the headline results."""
    with console.progress() as progress:
        results = xlcalc.demo(directory, overwrite=force, progress=progress)
    for result in results:
        console.show(result)


@app.command()
def paper(
    directory: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("xlcalc-paper"), force: Force = False
) -> None:
    """Build the finite-element paper's nine footings and two embankments."""
    with console.progress() as progress:
        results = xlcalc.paper(directory, overwrite=force, progress=progress)
    for result in results:
        console.show(result)


@app.command()
def new(kind: str, file: Workbook, force: Force = False) -> None:
    """Make a template that holds the worked example: .xlsx, or .xlsm with buttons."""
    print(xlcalc.new(kind, file, overwrite=force))


@app.command()
def build(
    case: Case, output: Output, json: Json = False, strict: Strict = False, force: Force = False
) -> None:
    """Fill a template from a case file, compute it and store the results."""
    with console.progress() as progress:
        result = xlcalc.build(case, output, overwrite=force, progress=progress)
    _finish(result, json, strict)


@app.command()
def design(
    case: Case, output: Output, json: Json = False, strict: Strict = False, force: Force = False
) -> None:
    """Find the cheapest layout that passes, and build its report."""
    _finish(xlcalc.design(case, output, overwrite=force), json, strict)


@app.command()
def recalc(
    file: Workbook,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write here instead of in place.")
    ] = None,
    json: Json = False,
    strict: Strict = False,
    force: Force = False,
) -> None:
    """Recompute a workbook that uses GEO_* functions, with no spreadsheet program."""
    with console.progress() as progress:
        result = xlcalc.recalc(file, output, overwrite=force, progress=progress)
    _finish(result, json, strict)


@app.command()
def export(file: Workbook, output: Output, strict: Strict = False, force: Force = False) -> None:
    """Compute a workbook afresh and hand it over: .xlsx with values only, .pdf, or .dxf of the section."""
    with console.progress() as progress:
        result = xlcalc.export(file, output, overwrite=force, progress=progress)
    console.warn(f"note: exported results are computed afresh from the inputs; {file.name} is unchanged")
    _finish(result, False, strict)


@app.command()
def batch(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV file or workbook with a section per row.")
    ],
    base: Annotated[Path, typer.Option("--base", help="The case file that gives every other input.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")],
    design: Annotated[bool, typer.Option("--design", help="Lay each section out automatically.")] = False,
    summary_only: Annotated[bool, typer.Option("--summary-only", help="Write no reports.")] = False,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Processes; every core by default.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the summary as a JSON list.")] = False,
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
        )
    console.show_batch(made, table, json)
    if made.failures:
        raise typer.Exit(2)
    if strict and not all(section.passed for section in made.sections):
        raise typer.Exit(1)


def _finish(result: "xlcalc.Result", json: bool, strict: bool) -> None:
    console.show(result, json)
    if strict and not result.passed:
        raise typer.Exit(1)


def main(arguments: list[str] | None = None) -> None:
    console.prepare()
    try:
        app(arguments, prog_name="xlcalc")
    except xlcalc.XlcalcError as error:
        for line in str(error).splitlines():
            console.warn(f"error: {line}")
        sys.exit(2)
