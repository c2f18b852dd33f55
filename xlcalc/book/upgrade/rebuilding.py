"""A stored report with the present template's sheets in place of its own."""

from collections.abc import Collection, Iterator, Sequence
from copy import deepcopy
from typing import Any

from lxml import etree

from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.filling import input_areas
from xlcalc.book.printed_form import Section
from xlcalc.book.seen import cells_of, own_sheets
from xlcalc.book.survey import Place
from xlcalc.book.upgrade.grafting import ID, Graft, cut_links, swept
from xlcalc.book.upgrade.inputs import Transfer
from xlcalc.book.upgrade.references import repointed, unshare
from xlcalc.book.upgrade.relocation import Relocation, has_own
from xlcalc.book.upgrade.remnants import keep_memos, keep_values, users_cells
from xlcalc.errors import FileError
from xlcalc.inputs.fields import Form
from xlcalc.reports.kit import names
from xlcalc.xlsx.cells import CELL, FORMULA, Sheet, fill, set_constant, set_result
from xlcalc.xlsx.package import Area, Element, M, Package, letters, position

_HOLD_FORMULAS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2", "{*}calculatedColumnFormula")
_OUR_NAMES = ("in_", "out_", "use_", "rows_", "inputs_", "xlcalc_")


class Rebuilding:
    def __init__(
        self, stored: Evaluation, form: Form, sections: Sequence[Section], template: Package, inputs: Transfer
    ) -> None:
        self._stored, self._form, self._template, self._inputs = stored, form, template, inputs
        self._package = package = stored.package
        self._titles = {section.title for section in sections}
        self._old_inputs = {caption.name.casefold() for section in sections for caption in section.captions}
        self._replaced = (own_sheets(package) & package.sheets.keys()) | {inputs.sheet}
        self._added = [name for name in template.sheets if not has_own(package, template, name)]
        self._workbook = package.edit(package.workbook_part)
        for name, sheet in stored.sheets.items():
            if name == inputs.sheet or name not in self._replaced:
                unshare(sheet.root, lambda text, name=name: name == inputs.sheet or "!" in text)  # type: ignore[misc]
        self._own_cells = users_cells(stored, inputs, sections, cells_of(stored, inputs.sheet))
        self._relocation = Relocation(stored, template, inputs, self._replaced)
        self.notes: list[Fault] = list(inputs.notes)

    def run(self) -> Package:
        """The stored package is used up."""
        typed = dict(self._typed())
        self._keep_users_names()
        self._repoint_users_formulas()
        kept = self._cut_down()
        self._replace_sheets(kept)
        package = swept(self._package)
        fill(package, input_areas(package, self._form, self._inputs.defaults))
        sheet = Sheet(package, names.INPUT_SHEET)
        for (row, column), (formula, value, metadata) in typed.items():
            (cell,) = sheet.cells(row, range(column, column + 1))
            set_constant(cell, value if formula is None else None)
            if formula is not None:
                cell.append(formula)
                if value is not None:
                    set_result(cell, value)
                cell.attrib.update(metadata)
        self.notes += self._relocation.notes()
        return package

    def _typed(self) -> Iterator[tuple[Place, tuple[Element | None, Any, dict[str, str]]]]:
        """For each new input cell: the formula, the value, and what marks a dynamic array."""
        sheet, moves = self._inputs.sheet, self._inputs.moves
        for cell in self._stored.sheets[sheet].root.iter(CELL):
            if (old := position(cell.get("r"))) in moves:
                area, formula = Area(sheet, *old, *old), deepcopy(cell.find(FORMULA))
                (key,) = self._stored.keys([area])
                value = (
                    self._stored.values(area)[0][0]
                    if self._stored.is_known(area)
                    else self._stored.old_value(key)
                )
                where = self._relocation.reader = (
                    f"{names.INPUT_SHEET}!{letters(moves[old][1])}{moves[old][0]}"
                )
                if formula is not None and formula.get("ref"):
                    formula = self._moved_array(formula, where)
                if formula is not None:
                    formula.text = repointed(formula.text or "", self._relocation, sheet, names.INPUT_SHEET)
                yield moves[old], (formula, value, {k: v for k, v in cell.attrib.items() if k == "cm"})

    def _moved_array(self, formula: Element, where: str) -> Element | None:
        area = self._relocation(Area.on(self._inputs.sheet, formula.get("ref")))
        if area and area.sheet == names.INPUT_SHEET and formula.get("t") == "array":
            formula.set("ref", f"{letters(area.left)}{area.top}:{letters(area.right)}{area.bottom}")
            return formula
        self.notes.append(
            Fault(
                where,
                "its array formula does not fit the new sheet, so its values were moved",
                "配列数式を移せないため、値を移しました",
            )
        )
        return None

    def _keep_users_names(self) -> None:
        listed = self._workbook.find(f"{M}definedNames")
        sheets = [sheet.get("name") for sheet in self._workbook.iterfind(f"{M}sheets/*")]
        for defined in list(listed):
            name, local = defined.get("name"), defined.get("localSheetId")
            area = self._package.area(name)
            new = self._template.area(name)
            on_ours = area.sheet in self._replaced if area else "#REF!" in (defined.text or "")
            if local is not None:
                ours = sheets[int(local)] in self._replaced and (
                    name.startswith("_xlnm.") or name.startswith(_OUR_NAMES)
                )
            else:
                hidden = bool(area and new and on_ours)
                ours = (
                    name.casefold() in self._old_inputs
                    or hidden
                    or (on_ours and bool(new or self._is_internal(name)))
                )
            if ours:
                listed.remove(defined)
            elif local is None and new and new.sheet in self._added:
                raise FileError(
                    f"{self._package.label}: the present format needs the name {name}; give yours another first",
                    f"名前 {name} は新しい様式が使います。先にブックの側の名前を変えてください",
                )
            else:
                self._relocation.reader = name
                defined.text = repointed(defined.text or "", self._relocation)
                if local is not None:
                    defined.set("localSheetId", sheets[int(local)])  # by name, until the order is settled

    @staticmethod
    def _is_internal(name: str) -> bool:
        """A user's own out_* is a result like ours, and stays."""
        return name.startswith(_OUR_NAMES) and not name.startswith(("out_", "in_"))

    def _repoint_users_formulas(self) -> None:
        package, relocation = self._package, self._relocation
        for name, part in package.sheets.items():
            if name not in self._replaced:
                self._repoint(name, package.edit(part))
        for cell in self._stored.sheets[self._inputs.sheet].root.iter(CELL):
            if position(cell.get("r")) in self._own_cells and (formula := cell.find(FORMULA)) is not None:
                title = relocation.titles[self._inputs.sheet]
                relocation.reader = f"{title}!{cell.get('r')}"
                formula.text = repointed(formula.text or "", relocation, self._inputs.sheet, title)
        for owner, part in self._users_parts():
            if part.endswith(".xml") and part.startswith(("xl/charts/chart", "xl/tables/")):
                self._repoint(owner, package.edit(part))

    def _users_parts(self) -> Iterator[tuple[str, str]]:
        """All that the user's sheets, chart sheets too, lead to."""
        links = self._package.related(self._package.workbook_part)
        seen: set[str] = set()
        for sheet in self._workbook.iterfind(f"{M}sheets/*"):
            waiting = [] if sheet.get("name") in self._replaced else [links[sheet.get(ID)][1]]
            while waiting:
                if (part := waiting.pop()) not in seen and part in self._package.parts:
                    seen.add(part)
                    waiting += [target for _, target in self._package.related(part).values()]
                    yield sheet.get("name"), part

    def _repoint(self, sheet: str, root: Element) -> None:
        for formula in root.iter(*_HOLD_FORMULAS):
            if "!" in (formula.text or ""):
                parent = formula.getparent()
                self._relocation.reader = f"{sheet}!{parent.get('r')}" if parent.tag == CELL else sheet
                formula.text = repointed(formula.text, self._relocation)

    def _cut_down(self) -> set[str]:
        """Returns the replaced sheets of which something is kept."""
        stored, relocation, sheet = self._stored, self._relocation, self._inputs.sheet
        self._code_names = {
            name: properties.get("codeName")
            for name in self._replaced
            for properties in stored.sheets[name].root.iterfind(f"{M}sheetPr[@codeName]")
        }
        kept = {name for name in self._replaced - {sheet} if relocation.read.get(name)}
        for name in kept:
            keep_values(stored, name, relocation)
        if keep_memos(stored, self._inputs, self._own_cells, relocation, self._titles):
            title = relocation.titles[sheet]
            self.notes.append(
                Fault(
                    sheet,
                    f"your own cells, notes and pictures on it are now on {title}",
                    f"書き足されたセル・メモ・図は「{title}」に移しました",
                )
            )
            kept.add(sheet)
        return kept

    def _replace_sheets(self, kept: Collection[str]) -> None:
        package, listed = self._package, self._workbook.find(f"{M}sheets")
        for part in package.sheets.values():
            etree.strip_attributes(package.edit(part), "tabSelected")
        graft, old = Graft(package, self._template), list(listed)
        added = [graft.add_sheet(name) for name in self._added]
        gone = [
            sheet for sheet in old if sheet.get("name") in self._replaced and sheet.get("name") not in kept
        ]
        users = [sheet for sheet in old if sheet.get("name") not in self._replaced]
        remnants = [sheet for sheet in old if sheet.get("name") in kept]
        before = next(k for k, sheet in enumerate(old) if sheet.get("name") in self._replaced)
        listed[:] = [*users[:before], *added, *users[before:], *remnants]
        links = package.related(package.workbook_part)
        chains = [link for link, (kind, _) in links.items() if kind == "calcChain"]
        cut_links(package, package.workbook_part, [*chains, *(sheet.get(ID) for sheet in gone)])
        self._place_names({sheet.get("name"): listed.index(sheet) for sheet in (*users, *remnants)}, added)
        for sheet in (*users, *remnants):
            sheet.set("name", self._relocation.titles.get(sheet.get("name"), sheet.get("name")))
        for sheet in remnants:
            sheet.attrib.pop("state", None)
        for number, sheet in enumerate(added, start=max(int(sheet.get("sheetId")) for sheet in old) + 1):
            sheet.set("sheetId", str(number))
            # A macro of the user's may know the sheet by this name.
            code_name = self._code_names.get(self._inputs.sheet if sheet is added[0] else sheet.get("name"))
            for properties in (
                package.edit(links[sheet.get(ID)][1]).findall(f"{M}sheetPr") if code_name else ()
            ):
                properties.set("codeName", code_name)
        for view in self._workbook.iter(f"{M}workbookView"):
            view.attrib.update({"activeTab": str(before), "firstSheet": "0"})
        etree.strip_elements(self._workbook, f"{M}customWorkbookViews")

    def _place_names(self, numbers: dict[str, int], added: Sequence[Element]) -> None:
        listed, template = self._workbook.find(f"{M}definedNames"), self._template
        for defined in listed.findall("*[@localSheetId]"):
            if defined.get("localSheetId") in numbers:
                defined.set("localSheetId", str(numbers[defined.get("localSheetId")]))
            else:
                listed.remove(defined)
        order = [sheet.get("name") for sheet in template.tree(template.workbook_part).iter(f"{M}sheet")]
        places = {sheet.get("name"): sheet.getparent().index(sheet) for sheet in added}
        for defined in map(deepcopy, template.tree(template.workbook_part).iter(f"{M}definedName")):
            local, area = defined.get("localSheetId"), template.area(defined.get("name"))
            home = order[int(local)] if local is not None else area.sheet if area else names.INPUT_SHEET
            if home in places:
                if local is not None:
                    defined.set("localSheetId", str(places[home]))
                listed.append(defined)
