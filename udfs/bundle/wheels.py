"""xlcalc's dependencies as wheels for 64-bit Windows, fetched on any system."""

import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from email import message_from_bytes
from email.message import Message
from functools import cached_property
from importlib.metadata import requires
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from xlcalc.errors import XlcalcError

_MOST_ROUNDS = 12


@dataclass(frozen=True)
class Wheel:
    path: Path

    @cached_property
    def metadata(self) -> Message:
        with zipfile.ZipFile(self.path) as archive:
            listed = (
                n for n in archive.namelist() if n.count("/") == 1 and n.endswith(".dist-info/METADATA")
            )
            return message_from_bytes(archive.read(next(listed)))

    @property
    def name(self) -> str:
        return canonicalize_name(self.metadata["Name"])

    @property
    def version(self) -> str:
        return self.metadata["Version"]

    def files(self) -> Iterator[tuple[str, bytes]]:
        with zipfile.ZipFile(self.path) as archive:
            yield from ((e.filename, archive.read(e)) for e in archive.infolist() if not e.is_dir())


def own_requirements() -> list[str]:
    project = Path(__file__).parents[2] / "pyproject.toml"
    declared = tomllib.loads(project.read_text("utf-8")).get("project", {}) if project.is_file() else {}
    return declared["dependencies"] if declared.get("name") == "xlcalc" else requires("xlcalc") or []


def fetch(requirements: Sequence[str], python: str, folder: Path) -> list[Wheel]:
    """pip would judge markers by this system, and so miss pywin32. Dependencies are therefore followed here."""
    chosen: dict[str, Wheel] = {}
    for number in range(_MOST_ROUNDS):
        needs = _needs(requirements, chosen, python)
        unmet = [
            str(need)
            for name, need in needs.items()
            if name not in chosen or not need.specifier.contains(chosen[name].version, prereleases=True)
        ]
        if not unmet:
            return [chosen[name] for name in sorted(needs)]
        chosen |= {wheel.name: wheel for wheel in _download(unmet, python, folder / str(number))}
    raise XlcalcError(f"no set of versions satisfies {', '.join(unmet)}", "ライブラリの版を決められません")


def _needs(requirements: Sequence[str], chosen: dict[str, Wheel], python: str) -> dict[str, Requirement]:
    """All that is asked of each package, by xlcalc and by the wheels chosen so far."""
    windows = {
        "os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64",
        "implementation_name": "cpython", "platform_python_implementation": "CPython",
        "python_version": python, "python_full_version": f"{python}.0",
    }  # fmt: skip
    needs: dict[str, Requirement] = {}
    waiting, seen = [(text, "") for text in requirements], set()
    while waiting:
        text, extra = item = waiting.pop()
        asked = Requirement(text)
        if item in seen or (asked.marker and not asked.marker.evaluate(windows | {"extra": extra})):
            continue
        seen.add(item)
        name = canonicalize_name(asked.name)
        needs.setdefault(name, Requirement(name)).specifier &= asked.specifier
        further = chosen[name].metadata.get_all("Requires-Dist", []) if name in chosen else []
        waiting += [(text, extra) for text in further for extra in ("", *asked.extras)]
    return needs


def _download(requirements: Sequence[str], python: str, folder: Path) -> list[Wheel]:
    target = ["--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"]
    done = subprocess.run(
        [sys.executable, "-m", "pip", "download", "-q", "--no-deps", *target, "-d", folder, *requirements],
        stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", check=False,
    )  # fmt: skip
    if done.returncode:
        cause = "\n".join(done.stderr.strip().splitlines()[-2:])
        raise XlcalcError(
            f"pip could not fetch the wheels for Python {python} on Windows; making a bundle needs pip and a package index\n{cause}",
            f"Windows の Python {python} 用のライブラリを取得できません。ZIP を作る PC には pip とネットワークが必要です\n{cause}",
        )
    return [Wheel(path) for path in sorted(folder.glob("*.whl"))]
