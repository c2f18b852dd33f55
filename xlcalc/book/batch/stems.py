"""File names for the rows of a table."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from xlcalc.inputs.mend import plain

SUMMARY = "summary"
LONGEST_STEM = 60  # characters: within every file system's limit, and most of Windows' for a whole path

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]|^[.~]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\..*)?")


def stems(names: Iterable[str]) -> Iterator[str]:
    """Names that Windows accepts, that stay in their folder, and that differ in more than letter case."""
    taken = {SUMMARY: 1}
    for name in names:
        stem = _FORBIDDEN.sub("_", unicodedata.normalize("NFC", name))[:LONGEST_STEM].rstrip(". ") or "_"
        stem = f"_{stem}" if _DEVICE.fullmatch(plain(stem).casefold()) else stem
        unique = stem
        while unique.upper().casefold() in taken:
            taken[stem.upper().casefold()] += 1
            unique = f"{stem} ({taken[stem.upper().casefold()]})"
        taken[unique.upper().casefold()] = 1
        yield unique
