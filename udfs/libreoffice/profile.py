"""The extension and its Basic module in a user's LibreOffice profile."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from lxml import etree

from udfs.libreoffice.extension import EXTENSION, MODULE, basic_module, contents, extension
from udfs.machine import Machine
from xlcalc.errors import XlcalcError
from xlcalc.xlsx.files import holds, read_file, remove_file, write_file
from xlcalc.xlsx.office import run_headless

_LIBRARY, _SCRIPT = "http://openoffice.org/2000/library", "http://openoffice.org/2000/script"


def module_path(machine: Machine) -> Path:
    return machine.profile / f"user/basic/Standard/{MODULE}.xba"


def installed_folder(machine: Machine) -> Path | None:
    """Where LibreOffice unpacked the extension. One that was removed lingers, but is no longer listed."""
    cache = machine.profile / "user/uno_packages/cache"
    listing = cache / "uno_packages.pmap"
    listed = read_file(listing) if listing.is_file() else b""
    return next(
        (
            p
            for p in cache.glob(f"uno_packages/*/{EXTENSION}")
            if p.parent.name.removesuffix("_").encode() in listed
        ),
        None,
    )


def is_current(machine: Machine) -> bool:
    folder, module = installed_folder(machine), module_path(machine)
    if not (
        folder
        and module.is_file()
        and basic_module().strip() == (etree.fromstring(read_file(module)).text or "").strip()
    ):
        return False
    return all(holds(folder / name, text.encode()) for name, text in contents(machine.python).items())


def install(machine: Machine) -> list[Path]:
    if not is_current(machine):
        _write_module(machine)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, EXTENSION)
            path.write_bytes(extension(machine.python))
            _errand(machine, "add", path.as_uri())
    return [machine.profile]


def remove(machine: Machine) -> list[Path]:
    if not (installed_folder(machine) or module_path(machine).exists()):
        return []
    _write_module(machine)
    _errand(machine, "remove")
    _list_module(machine, listed=False)
    remove_file(module_path(machine))
    return [machine.profile]


def edit_and_save(machine: Machine, edits: Sequence[tuple[Path, Mapping[str, Any], Path]]) -> None:
    """For each (workbook, inputs, copy): LibreOffice types the inputs in, recalculates in full and saves the copy."""
    _check_closed(machine)
    listed = [
        {"source": source.as_uri(), "inputs": inputs, "target": target.as_uri()}
        for source, inputs, target in edits
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edits.json")
        path.write_text(json.dumps(listed), encoding="utf-8")
        _errand(machine, "edit", str(path))


def _errand(machine: Machine, errand: str, subject: str = "") -> None:
    """Through LibreOffice's own extension manager, which serves every user alike; unopkg does not."""
    assert machine.office is not None
    with tempfile.TemporaryDirectory() as folder:
        outcome = Path(folder, "outcome")
        variables = {"XLCALC_ERRAND": errand, "XLCALC_SUBJECT": subject, "XLCALC_OUTCOME": outcome.as_uri()}
        run_headless(
            machine.office, machine.profile, f"macro:///Standard.{MODULE}.XlcalcErrand", variables=variables
        )
        said = outcome.read_text(errors="replace").strip() if outcome.exists() else "it did not run the macro"
    if said != "done":
        raise XlcalcError(
            f"LibreOffice failed: {said}\nIt needs its Python support (python3-uno on Debian), and macros must not be disabled",
            f"LibreOffice での処理に失敗しました（{said}）。マクロが無効になっていないか確認してください",
        )


def _check_closed(machine: Machine) -> None:
    lock = machine.profile / ".lock"
    if lock.exists():
        raise XlcalcError(
            f"LibreOffice is running; close it and try again (if it is closed, delete {lock})",
            f"LibreOffice を閉じてからやり直してください（閉じてある場合は {lock} を削除してください）",
        )


def _write_module(machine: Machine) -> None:
    assert machine.office is not None
    _check_closed(machine)
    if not module_path(machine).with_name("script.xlb").exists():
        run_headless(machine.office, machine.profile, "--terminate_after_init")
    module = etree.Element(
        f"{{{_SCRIPT}}}module",
        {f"{{{_SCRIPT}}}name": MODULE, f"{{{_SCRIPT}}}language": "StarBasic"},
        nsmap={"script": _SCRIPT},
    )
    module.text = basic_module()
    write_file(
        module_path(machine), etree.tostring(module, xml_declaration=True, encoding="UTF-8"), overwrite=True
    )
    _list_module(machine, listed=True)


def _list_module(machine: Machine, listed: bool) -> None:
    """The user's own modules stay as they are."""
    path, name = module_path(machine).with_name("script.xlb"), f"{{{_LIBRARY}}}name"
    library = etree.fromstring(read_file(path), etree.XMLParser(resolve_entities=False))
    library[:] = [entry for entry in library if entry.get(name) != MODULE]
    if listed:
        etree.SubElement(library, f"{{{_LIBRARY}}}element", {name: MODULE})
    write_file(
        path, etree.tostring(library.getroottree(), xml_declaration=True, encoding="UTF-8"), overwrite=True
    )
