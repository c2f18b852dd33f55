"""What VBA and LibreOffice Basic have in common."""

from xlcalc.functions import Function

_RESERVED = {"case", "type", "name", "line", "width", "step", "to", "base", "text", "date", "error", "string"}


def argument_names(function: Function) -> list[str]:
    return [f"{a.name}_value" if a.name.lower() in _RESERVED else a.name for a in function.arguments]


def filled(template: str, **values: str) -> str:
    for key, value in values.items():
        template = template.replace("{{" + key + "}}", value)
    return template
