"""A workbook's tables, and the rows that are out of sight."""

from dataclasses import dataclass

from xlcalc.xlsx.cells import Sheet, unescaped
from xlcalc.xlsx.package import Area, M, Package


@dataclass(frozen=True)
class Table:
    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    total_rows: int
    filtered: bool


def tables_on(package: Package, sheet: str) -> list[Table]:
    parts = [part for kind, part in package.related(package.sheets[sheet]).values() if kind == "table"]
    return [
        Table(
            name=table.get("displayName", ""),
            area=Area.on(sheet, table.get("ref", "")),
            columns=tuple(unescaped(column.get("name", "")) for column in table.iter(f"{M}tableColumn")),
            header_rows=int(table.get("headerRowCount", 1)),
            total_rows=int(table.get("totalsRowCount", 0)),
            filtered=table.find(f"{M}autoFilter/{M}filterColumn/*") is not None,
        )
        for table in map(package.tree, parts)
    ]


def hidden_rows(sheet: Sheet) -> set[int]:
    return {number for number, row in sheet.rows.items() if row.get("hidden") in ("1", "true")}


def filtered_rows(package: Package, sheet: Sheet) -> list[range]:
    """Where a filter is at work."""
    own = sheet.root.iterfind(f"{M}autoFilter/{M}filterColumn/*/../..")
    areas = [Area.on(sheet.name, found.get("ref", "")) for found in own]
    return [
        area.rows
        for area in areas + [table.area for table in tables_on(package, sheet.name) if table.filtered]
    ]
