"""The reference pages, as Markdown, from the declarations of functions and inputs."""

from collections.abc import Iterable, Sequence
from inspect import getdoc

from xlcalc.functions import FUNCTIONS
from xlcalc.functions.registry import argument_help
from xlcalc.inputs.fields import Field, Group, Table
from xlcalc.inputs.kinds import KINDS, form_of


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def functions_page() -> str:
    parts = [
        "# Functions",
        "Generated from the registry. Units are kN, m and degrees. An argument in brackets may be blank or skipped, "
        "and a range may end in blank rows. A failure gives `#VALUE!`. Before Excel 365, enter a function that returns "
        "a table over a range with Ctrl+Shift+Enter.",
    ]
    for name, function in sorted(FUNCTIONS.items()):
        parts += [f"## {name}", f"`{function.signature}`", getdoc(function.compute) or "", function.help]
        if function.arguments:
            parts.append(
                markdown_table(
                    ("Argument", "Help"), ((f"`{a.name}`", argument_help(a)) for a in function.arguments)
                )
            )
    return "\n\n".join(parts) + "\n"


def inputs_page() -> str:
    parts = [
        "# Inputs",
        "Generated from the declarations. A default serves a case file that omits the input. An optional input may be "
        "blank, though another input can make it necessary.",
    ]
    seen: list[tuple[Group | Table, str]] = []
    for form in map(form_of, KINDS):
        parts.append(f"## {form.kind}")
        shared = [(section.title, kind) for section, kind in seen if section in form.sections]
        parts += [
            f"As for {kind}: {'、'.join(title for title, k in shared if k == kind)}."
            for kind in dict.fromkeys(k for _, k in shared)
        ]
        for section in [s for s in form.sections if all(s != earlier for earlier, _ in seen)]:
            seen.append((section, form.kind))
            size = f"Columns of up to {section.capacity} rows. " if isinstance(section, Table) else ""
            parts += [f"### {section.title}", *filter(None, [(size + section.note).strip()])]
            parts.append(
                markdown_table(
                    ("Name", "Label", "Unit", "Allowed", "Default", "Note"), map(_row, section.fields)
                )
            )
    return "\n\n".join(parts) + "\n"


def _row(field: Field) -> tuple[str, ...]:
    default = f"{field.default:g}" if isinstance(field.default, float) else str(field.default)
    default = default if field.default is not None else "optional" if field.optional else ""
    return f"`{field.name}`", field.label, field.unit, field.allowed_in_english, default, field.note
