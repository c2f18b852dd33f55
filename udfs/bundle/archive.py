"""Making the bundle."""

import hashlib
import io
import json
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path, PurePosixPath

import udfs
import xlcalc
from udfs.bundle import MANIFEST, PACKAGES, PYTHON_FOLDER
from udfs.bundle.wheels import Wheel, fetch, own_requirements
from xlcalc.book.templates import WORKBOOKS
from xlcalc.errors import FileError
from xlcalc.vba.basic import filled
from xlcalc.xlsx.files import check_writable, read_file, write_file

Files = dict[str, bytes]

_OLDEST_PYTHON, _AMD64 = 11, b"\x64\x86"
_LICENCE = re.compile(r"licen[sc]e|licence|copying|notice", re.IGNORECASE)
# Explorer unzips slowly, so tests and samples stay out. xlwings' paid part may not be passed on.
_LEFT_OUT = re.compile(
    r"(numpy|scipy|pandas|joblib|win32|win32com|win32comext)/(.+/)?(tests?|[Dd]emos)/|(adodbapi|isapi|pythonwin/pywin)/"
    r"|xlwings/(pro/|xlwingslib)|xlwings-.*/LICENSE_PRO|.+\.(pyi|chm)$"
)


def bundle(output: Path, embeddable: Path, overwrite: bool = False) -> Path:
    if output.suffix.lower() != ".zip":
        raise FileError(f"{output}: the name must end in .zip", "ファイル名は .zip で終えてください")
    if output.resolve() == embeddable.resolve():
        raise FileError(f"{output}: is the Python's own archive", "Python の ZIP には上書きできません")
    check_writable(output, overwrite)
    python, version = _embeddable(embeddable)
    contents = {f"{PYTHON_FOLDER}/{name}": data for name, data in python.items()}
    with tempfile.TemporaryDirectory() as folder:
        wheels = fetch(own_requirements(), version, Path(folder))
        for wheel in wheels:
            contents |= _unpacked(wheel)
        contents["licenses/index.txt"] = _for_notepad(_licence_index(version, wheels))
    contents["licenses/python/LICENSE.txt"] = python["LICENSE.txt"]
    contents |= dict(_own_files()) | dict(_launchers())
    digests = {name: hashlib.sha256(data).hexdigest() for name, data in sorted(contents.items())}
    write_file(output, _zipped(contents | {MANIFEST: json.dumps(digests, indent=0).encode()}), overwrite)
    return output


def _embeddable(path: Path) -> tuple[Files, str]:
    """Its files, set to find our packages, and its version. They may lie in a folder of the archive."""

    def refused(english: str, japanese: str) -> FileError:
        return FileError(
            f'{path}: {english}; take python.org\'s "Windows embeddable package (64-bit)", 3.{_OLDEST_PYTHON} or later',
            f"{path}：{japanese}。python.org の Windows embeddable package (64-bit)（3.{_OLDEST_PYTHON} 以降）を指定してください",
        )

    try:
        with zipfile.ZipFile(io.BytesIO(read_file(path))) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
            paths = next(filter(None, (re.fullmatch(r"(.*/)?(python3(\d+))\._pth", n) for n in names)), None)
            root = (paths and paths[1]) or ""
            inside = [
                name
                for name in names
                if name.startswith(root) and not re.search(r"[/\\:]", name[len(root) :])
            ]
            found = {name.removeprefix(root): archive.read(name) for name in inside} if paths else {}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise refused("is not a zip file, or is damaged", "ZIP ファイルとして読めません") from None
    if not paths or not {"python.exe", "LICENSE.txt", f"{paths[2]}.dll", f"{paths[2]}.zip"} <= found.keys():
        raise refused("holds no embeddable Python", "組み込み用の Python が入っていません")
    if int(paths[3]) < _OLDEST_PYTHON:
        raise refused(f"is Python 3.{paths[3]}", f"Python 3.{paths[3]} は使えません")
    program = found["python.exe"]
    header = int.from_bytes(program[0x3C:0x40], "little")
    if program[header + 4 : header + 6] != _AMD64:
        raise refused("is not for 64-bit Intel or AMD", "64 ビット（x64）用ではありません")
    found[f"{paths[2]}._pth"] = f"{paths[2]}.zip\r\n.\r\nLib\\site-packages\r\nimport site\r\n".encode()
    return found, f"3.{paths[3]}"


def _unpacked(wheel: Wheel) -> Files:
    """Where pip would put each file. `data` goes beside python.exe, where the VBA looks for xlwings' DLL."""
    placed = {}
    for name, data in wheel.files():
        first, *rest = PurePosixPath(name).parts
        if _LEFT_OUT.match(name) or ".." in rest:
            continue
        if not first.endswith(".data"):
            placed[f"{PACKAGES}/{name}"] = data
        elif rest[0] in ("data", "purelib", "platlib"):
            placed["/".join([PYTHON_FOLDER if rest[0] == "data" else PACKAGES, *rest[1:]])] = data
        if first.endswith(".dist-info") and _LICENCE.search("/".join(rest)):
            placed["/".join(["licenses", wheel.name, *rest[rest[0] == "licenses" :]])] = data
    return placed


def _licence_index(python: str, wheels: Sequence[Wheel]) -> str:
    lines = [
        "同梱したソフトウェアとライセンスの一覧です。全文は同じ名前のフォルダーにあります。",
        "",
        f"python {python}: PSF-2.0",
    ]
    for wheel in wheels:
        classified = (
            c.rsplit(" :: ")[-1] for c in wheel.metadata.get_all("Classifier", []) if c.startswith("License")
        )
        named = (
            wheel.metadata["License-Expression"] or ", ".join(classified) or wheel.metadata["License"] or ""
        )
        lines.append(f"{wheel.name} {wheel.version}: {str(named).partition(chr(10))[0]}")
    return "\n".join([*lines, ""])


def _own_files() -> Iterator[tuple[str, bytes]]:
    folders = {
        "xlcalc": Path(xlcalc.__file__).parent,
        "udfs": Path(udfs.__file__).parent,
        "xlcalc/workbooks": WORKBOOKS,
    }
    for name, folder in folders.items():
        for path in folder.rglob("*"):
            inner = path.relative_to(folder)
            if path.is_file() and not any(
                part.startswith((".", "~$", "__pycache__")) for part in inner.parts
            ):
                yield f"{PACKAGES}/{name}/{inner.as_posix()}", path.read_bytes()
    about = ["Metadata-Version: 2.1", "Name: xlcalc", f"Version: {xlcalc.__version__}"]
    about += [f"Requires-Dist: {requirement}" for requirement in own_requirements()]
    yield f"{PACKAGES}/xlcalc-{xlcalc.__version__}.dist-info/METADATA", "\n".join([*about, ""]).encode()


def _launchers() -> Iterator[tuple[str, bytes]]:
    """Their names are ASCII, which every unzipper keeps. cmd.exe reads them in cp932."""
    for source in (files("udfs.bundle") / "files").iterdir():
        text = filled(source.read_text(encoding="utf-8"), version=xlcalc.__version__)
        if source.name.endswith(".txt"):
            yield source.name, _for_notepad(text)
        else:
            folder = "" if source.name.endswith("install.bat") else f"{PYTHON_FOLDER}/bin/"
            yield folder + source.name, text.replace("\n", "\r\n").encode("cp932")


def _for_notepad(text: str) -> bytes:
    return text.replace("\n", "\r\n").encode("utf-8-sig", "replace")


def _zipped(contents: Files) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(contents):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, contents[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
