"""What a cell holds in the file: its stored value and its number format."""

from datetime import datetime, time, timedelta
from functools import cached_property
from typing import Any

from xlcalc.xlsx.cells import VALUE, CellError, unescaped
from xlcalc.xlsx.package import Element, M, Package

# As Japanese Excel reads the formats that a file gives by number alone.
_BUILT_IN = {
    0: "General", 1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00",
    14: "yyyy/m/d", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm",
    21: "h:mm:ss", 22: "yyyy/m/d h:mm", 31: 'yyyy"年"m"月"d"日"', 37: "#,##0;-#,##0", 38: "#,##0;[Red]-#,##0",
    39: "#,##0.00;-#,##0.00", 40: "#,##0.00;[Red]-#,##0.00", 45: "mm:ss", 48: "##0.0E+0", 49: "@",
    55: 'yyyy"年"m"月"', 56: 'm"月"d"日"', 57: "ge.m.d", 58: 'ggge"年"m"月"d"日"',
}  # fmt: skip
_INLINE, _TEXT, _RUN = f"{M}is", f"{M}t", f"{M}r"


class Stored:
    def __init__(self, package: Package) -> None:
        self._package = package
        properties = package.tree(package.workbook_part).find(f"{M}workbookPr")
        self.date1904 = properties is not None and properties.get("date1904") in ("1", "true")

    def value(self, cell: Element) -> Any:
        """A constant, or a formula's last result. None if there is none."""
        kind = cell.get("t")
        if kind == "inlineStr":
            return next(map(_text, cell.iterchildren(_INLINE)), None)
        text = next((stored.text or "" for stored in cell.iterchildren(VALUE)), None)
        if kind == "str":
            return text and unescaped(text)
        if not text:
            return None
        if kind is None or kind == "n":
            return float(text)
        if kind == "s":
            return self._strings[int(text)]
        if kind == "d":
            return self._serial(text)
        return text in ("1", "true") if kind == "b" else CellError(text)

    def number_format(self, cell: Element) -> str:
        style = int(cell.get("s", 0))
        return self._formats[style] if style < len(self._formats) else "General"

    def _serial(self, text: str) -> float:
        first = datetime(1904, 1, 1) if self.date1904 else datetime(1899, 12, 30)
        moment = (
            datetime.fromisoformat(text) if "-" in text else datetime.combine(first, time.fromisoformat(text))
        )
        return (moment.replace(tzinfo=None) - first) / timedelta(1)

    def _part(self, wanted: str) -> list[Element]:
        links = self._package.related(self._package.workbook_part).values()
        return [
            self._package.tree(part) for kind, part in links if kind == wanted and part in self._package.parts
        ]

    @cached_property
    def _strings(self) -> list[str]:
        return [_text(item) for root in self._part("sharedStrings") for item in root.iterfind(f"{M}si")]

    @cached_property
    def _formats(self) -> list[str]:
        found = []
        for styles in self._part("styles"):
            own = {
                int(f.get("numFmtId")): f.get("formatCode") for f in styles.iterfind(f"{M}numFmts/{M}numFmt")
            }
            numbers = (int(style.get("numFmtId", 0)) for style in styles.iterfind(f"{M}cellXfs/{M}xf"))
            found += [own.get(number) or _BUILT_IN.get(number, f"[format {number}]") for number in numbers]
        return found


def _text(item: Element) -> str:
    """Without its furigana."""
    pieces = (
        child.text if child.tag == _TEXT else child.findtext(_TEXT)
        for child in item.iterchildren(_TEXT, _RUN)
    )
    return unescaped("".join(piece or "" for piece in pieces))
