"""Which input a column is, from the texts that stand above it."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs.check import nearest
from xlcalc.inputs.fields import Field, Form
from xlcalc.inputs.mend import folded, plain, same_unit

NAME, UNUSED = "name", "unused"

_NAME_HEADINGS = ("name", "測点", "測点名", "測点番号", "測点no", "測点no.")
_NO_INPUT = re.compile(
    r"no\.?|#|(整理|断面|通し)?番号|連番|(追加|累加|単|区間|点間)?距離|追距|distance|摘要|メモ"
)
# Headings over several columns that do not say whose soil or load is meant.
_NEUTRAL = re.compile(r"(設計|土質|形状|断面|入力)?(条件|定数|寸法|形状|諸元|値|項目)?|土質")
_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]")
_UNIT = re.compile(
    r"(単位:?)?[(\[]?(単位:?)?((mm|cm|m|km|tf?|kgf?|[km]?n|[km]?pa|°|度|deg|rad|円|千円|%)(/\w+)?)[)\]]?"
)
_ALIASES = {
    "distance": ("累加距離", "追距"),
    "top": ("天端標高", "壁天端高"),
    "ground": ("地盤標高", "前面地盤高"),
}
_NO_UNIT = ("-", "―", "ー", "‐", "−", "—", "なし", "無次元", "")


class HeadingError(XlcalcError):
    """The cause alone; the caller says where."""


def is_name_heading(value: Any) -> bool:
    return isinstance(value, str) and len(value) < 40 and folded(value) in _NAME_HEADINGS


def unit_in(text: str) -> str | None:
    """The unit, if that is all that a text says."""
    match = _UNIT.fullmatch(folded(text))
    return match[3] if match else None


class Headings:
    """The inputs of a form, and `extra` columns that the command itself reads."""

    def __init__(self, form: Form, extra: Sequence[Field] = ()) -> None:
        self.form, self.fields = form, form.fields | {field.name: field for field in extra}
        self._titles = {field.name: folded(part.title) for part in form.sections for field in part.fields}
        self._spelt: dict[str, list[Field]] = {}
        for field in self.fields.values():
            for spelling in _spellings(field):
                self._spelt.setdefault(spelling, []).append(field)

    def knows(self, value: Any) -> bool:
        if not isinstance(value, str):
            return False
        texts = (folded(value), folded(_split(value)[0]))
        return is_name_heading(value) or any(t in self._spelt or _NO_INPUT.fullmatch(t) for t in texts)

    def column(self, stack: Sequence[str]) -> str:
        """`stack` runs downward: perhaps a group's heading, then a label, then perhaps a symbol and a unit."""
        if any(map(is_name_heading, stack)):
            return NAME
        spans = [(a, b) for size in (3, 2, 1) for a in range(len(stack)) if (b := a + size) <= len(stack)]
        for start, end in sorted(spans, key=lambda span: (span[0] - span[1], -span[0])):
            for label, unit in _readings(stack[start:end]):
                if folded(label) in self._spelt:
                    above = [text for text in stack[:start] if not unit_in(text)]
                    field = self._chosen(folded(label), above, " ".join(stack))
                    for text in (unit, *stack[end:], *filter(None, map(unit_in, stack[:start]))):
                        _check_unit(field, text, " ".join(stack))
                    return field.name
        if any(_NO_INPUT.fullmatch(folded(_split(text)[0])) for text in stack):
            return UNUSED
        raise self._unknown(" ".join(stack), [text for text in stack if not unit_in(text)] or stack)

    def _chosen(self, label: str, groups: Sequence[str], heading: str) -> Field:
        """A group's heading may say which soil a label means, so one that is not understood is not ignored."""
        named = self._spelt[label]
        group = folded(groups[-1]) if groups else ""
        if not _NEUTRAL.fullmatch(group):
            titled = [f for f in named if (t := self._titles.get(f.name)) and (group in t or t in group)]
            kin = [f for f in self.fields.values() if f in named or folded(f.label).endswith(f"の{label}")]
            if not titled and len(kin) > 1:
                raise _ambiguous(heading, kin)
            named = titled or named
        # A label that a single value shares with a table's column means the single value.
        named = [field for field in named if field.name not in self.form.tables] or named
        if len(named) > 1:
            raise _ambiguous(heading, named)
        return named[0]

    def _unknown(self, heading: str, words: Sequence[str]) -> HeadingError:
        guess = nearest(_split(words[-1])[0], [t for f in self.fields.values() for t in (f.name, f.label)])
        return HeadingError(
            f"the column '{heading}' is not an input of {self.form.kind}"
            + (f"; did you mean {guess}?" if guess else "; notes go under 備考"),
            f"見出し「{heading}」は入力項目にありません"
            + (f"（{guess} の誤りではありませんか）" if guess else ""),
        )


def _spellings(field: Field) -> set[str]:
    labels = (field.label, re.sub(r" \(?1:n1?\)?$", "", field.label), *_ALIASES.get(field.name, ()))
    return {folded(text) for text in (field.name, *labels, *(label + field.symbol for label in labels))}


@lru_cache(maxsize=4096)
def _split(text: str) -> tuple[str, str]:
    bracketed = _BRACKETED.fullmatch(plain(text))
    return (bracketed[1], bracketed[2]) if bracketed else (text, "")


def _readings(texts: Sequence[str]) -> list[tuple[str, str]]:
    """Ways to read neighbouring texts as one label, each with the unit that was left over."""
    *upper, last = texts
    head = "".join(upper)
    return [
        (joined, unit)
        for label, unit in ((last, ""), _split(last))
        if label
        for joined in (head + label, f"{head}の{label}", f"{head}({label})", f"{label}({head})")
    ]


def _check_unit(field: Field, text: str, heading: str) -> None:
    symbol, unit = _split(text)
    for part in (symbol, unit):
        said = folded(part)
        if said not in (*_NO_UNIT, folded(field.symbol), field.name.casefold()) and not same_unit(
            part, field.unit
        ):
            raise HeadingError(
                f"the column '{heading}' has the wrong unit: {field.name} takes {field.unit or 'none'}",
                f"見出し「{heading}」の単位が違います。{field.label}の単位は{(field.unit and f' {field.unit} です') or 'ありません'}",
            )


def _ambiguous(heading: str, fields: Sequence[Field]) -> HeadingError:
    return HeadingError(
        f"the column '{heading}' could be {' or '.join(f.name for f in fields)}; use one of those names",
        f"見出し「{heading}」がどの入力か決まりません。{'、'.join(f.name for f in fields)} のいずれかにしてください",
    )
