"""Functions of text."""

import re
from typing import Any

from xlcalc.engine.formats import formatted
from xlcalc.engine.library.criteria import wildcards
from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.library.maths import round_half_up
from xlcalc.engine.library.totals import has_blanks
from xlcalc.engine.references import Ref
from xlcalc.engine.setting import Setting
from xlcalc.engine.values import LONGEST_TEXT, VALUE, parsed_number, to_number, to_text, untried, unusual


def _counted(text: str) -> str:
    """Versions of Excel differ on whether a character such as 𠮷 is one or two."""
    if not text.isascii() and max(text) > "\uffff":
        raise untried(
            "counting characters in a text with a surrogate pair", "サロゲートペアを含む文字列の文字数"
        )
    return text


def _limited(text: str) -> str:
    require(len(text) <= LONGEST_TEXT, VALUE)
    return text


@builtin("MID", "tii")
def _mid(text: str, start: int, count: int) -> str:
    require(start >= 1 and count >= 0, VALUE)
    return _counted(text)[start - 1 : start - 1 + count]


builtin("LEFT", "t|i")(lambda text, count=1: _mid(text, 1, count))
builtin("RIGHT", "t|i")(lambda text, count=1: _mid(text, max(len(text) - count + 1, 1), count))
builtin("LEN", "t")(lambda text: len(_counted(text)))
builtin("EXACT", "tt")(lambda a, b: a == b)
builtin("CONCATENATE", "t(t)*")(lambda *texts: _limited("".join(texts)))


@builtin("TRIM", "t")
def _trim(text: str) -> str:
    """Japanese Excel takes a full-width space for a space, and keeps the first of a run."""
    return re.sub("([ \u3000])[ \u3000]+", r"\1", text.strip(" \u3000"))


def _recased(name: str, text: str, changed: str) -> str:
    if len(changed) != len(text) or re.search("[Σςµıſİ]", text):
        raise unusual(name)
    return changed


builtin("UPPER", "t")(lambda text: _recased("UPPER", text, text.upper()))
builtin("LOWER", "t")(lambda text: _recased("LOWER", text, text.lower()))


@builtin("REPT", "tn")
def _repeat(text: str, times: float) -> str:
    require(times >= 0 and len(text) * int(times) <= LONGEST_TEXT, VALUE)
    return text * int(times) if text else ""


@builtin("REPLACE", "tiit")
def _replace(text: str, start: int, count: int, new: str) -> str:
    require(start >= 1 and count >= 0, VALUE)
    return _limited(_counted(text)[: start - 1] + new + text[start - 1 + count :])


@builtin("SUBSTITUTE", "ttt|v")
def _substitute(text: str, old: str, new: str, *which: Any) -> str:
    if not which:
        require(not old or len(text) + text.count(old) * (len(new) - len(old)) <= LONGEST_TEXT, VALUE)
        return text.replace(old, new) if old else text
    require(type(which[0]) is not bool and to_number(which[0]) >= 1, VALUE)
    number = int(to_number(which[0]))
    starts = [match.start() for match in re.finditer(f"(?={re.escape(old)})", text)] if old else []
    if len(starts) != text.count(old) and old:
        raise unusual("SUBSTITUTE")
    return _replace(text, starts[number - 1] + 1, len(old), new) if number <= len(starts) else text


@builtin("FIND", "tt|i")
def _find(wanted: str, text: str, start: int = 1) -> int:
    require(1 <= start <= len(_counted(text)) + 1 and wanted in text[start - 1 :], VALUE)
    return text.find(wanted, start - 1) + 1


@builtin("SEARCH", "tt|i")
def _search(wanted: str, text: str, start: int = 1) -> Any:
    require(1 <= start <= len(_counted(text)) + 1, VALUE)
    found = wildcards(wanted).search(text, start - 1)
    return found.start() + 1 if found else VALUE


@builtin("CONCAT", "r(r)*", setting=True)
def _concat(setting: Setting, *parts: Any) -> str:
    return _join(setting, "", True, *parts)


@builtin("TEXTJOIN", "rBr(r)*", setting=True, spreads=False)
def _join(setting: Setting, separator: Any, skip_blanks: bool | None, *parts: Any) -> str:
    separator = setting.cells.whole(separator)
    if type(separator) is list:
        raise unusual("TEXTJOIN")
    skip = skip_blanks is not False
    if not skip and any(type(part) is Ref and setting.cells.used(part) != part for part in parts):
        raise unusual("TEXTJOIN")
    if has_blanks(parts):
        raise unusual("TEXTJOIN")
    texts = [to_text(value) for part in parts for value in setting.cells.across(part)]
    return _limited(to_text(separator).join(text for text in texts if text or not skip))


@builtin("VALUE", "v")
def _value(value: Any) -> float:
    require(type(value) is not bool, VALUE)
    return to_number(value)


@builtin("CHAR", "i")
def _character(code: int) -> str:
    if not (32 <= code < 127 or code in (9, 10)):  # the rest depends on the system's code page
        raise unusual("CHAR")
    return chr(code)


@builtin("CODE", "t")
def _code(text: str) -> int:
    if not text[:1].isascii():
        raise unusual("CODE")
    return _unicode(text)


@builtin("UNICODE", "t")
def _unicode(text: str) -> int:
    require(text, VALUE)
    return ord(text[0])


@builtin("UNICHAR", "i")
def _unicode_character(code: int) -> str:
    if not (32 <= code < 0xD800 or 0xF900 <= code < 0xFDD0 or 0xFF00 <= code < 0xFFF0):
        raise unusual("UNICHAR")
    return chr(code)


@builtin("TEXT", "vv", setting=True)
def _text(setting: Setting, value: Any, code: Any) -> str:
    if type(code) is bool or re.search(r"(?i)general|[\\!]", re.sub('"[^"]*"', "", to_text(code))):
        raise unusual("TEXT")  # these mean something else in Japanese Excel
    if type(value) is str and (number := parsed_number(value)) is not None:
        value = number
    return formatted(0.0 if value is None else value, to_text(code), setting.date1904)


@builtin("FIXED", "n|Ib")
def _fixed(number: float, places: int | None = None, no_commas: bool = False) -> str:
    places = 2 if places is None else places
    code = ("0" if no_commas else "#,##0") + ("." + "0" * min(places, 22) if places > 0 else "")
    return formatted(round_half_up(number, places), code)
