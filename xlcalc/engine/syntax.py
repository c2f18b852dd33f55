"""A formula's shape as a tree. A node is a tuple: its kind, then its parts."""

import re
from itertools import count
from typing import Any

from xlcalc.engine.references import (
    ADDRESS,
    BRACKETED,
    CELL,
    LETTER,
    LITERAL,
    NUMBER,
    QUOTED,
    RANGE,
    SHEETS,
    unquoted,
)
from xlcalc.engine.values import ERRORS, REF, Unknown, shown, untried

Node = tuple[Any, ...]

SKIPPED: Node = ("constant", None)

_OWNER = rf"(?:{QUOTED}|(?:\[[^\]]*\])?{LETTER}*+)!"
_TOKEN = re.compile(
    rf"""(?P<space>[ \t\r\n]*+)(?:
    (?P<slot>[{CELL}-{SHEETS}])
    |(?P<sign><=|>=|<>|[-+*/^&=<>%(),:;{{}}]|"")
    |(?P<number>{NUMBER})
    |(?P<lost>(?:{_OWNER})?\#REF!(?:{ADDRESS}|\#REF!)?)
    |(?P<error>{"|".join(map(re.escape, ERRORS))})
    |(?P<table>{LETTER}*+{BRACKETED}(?!{LETTER}|!))
    |(?P<word>(?P<owner>{_OWNER})?(?P<name>(?:{LETTER}|\$)++)(?P<open>\(?))
    |(?P<other>[^ \t\r\n]))""",
    re.VERBOSE,
)
_SLOTS = {CELL: "cell", RANGE: "range", LITERAL: "literal", SHEETS: "range"}
_STRENGTH = {
    "=": 1,
    "<>": 1,
    "<": 1,
    ">": 1,
    "<=": 1,
    ">=": 1,
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
}
_SIGN_STRENGTH = 6  # Excel reads -2^2 as (-2)^2
_PREFIXES = re.compile(r"^(?:_XL(?:FN|WS|L|UDF)\.)+")


def parse(shape: str) -> Node:
    parser = _Parser(shape)
    tree = parser.expression()
    parser.expect("")
    return tree


def words(shape: str) -> set[str]:
    """The names that it uses, and its functions, each with its "("."""
    return {
        f"{_function_name(token)}(" if token["open"] else token["name"]
        for token in _TOKEN.finditer(shape)
        if token["word"]
    }


def _function_name(token: re.Match[str]) -> str:
    """Excel saves a call to an add-in as [1]!NAME, 'path.xlam'!NAME, _xll.NAME or _xludf.NAME."""
    return _PREFIXES.sub("", token["name"].upper())


class _Parser:
    def __init__(self, shape: str) -> None:
        self._tokens = list(_TOKEN.finditer(shape))
        self._signs = [token["sign"] for token in self._tokens] + [""]
        self._at = 0
        self._slots = count()

    def expression(self, weakest: int = 1) -> Node:
        sign = self._signs[self._at]
        if sign in ("-", "+"):
            self._at += 1
            left: Node = ("negative" if sign == "-" else "positive", self.expression(_SIGN_STRENGTH))
        else:
            left = self._reference()
        while self._take("%"):
            left = ("operator", "/", left, ("constant", 100.0))
        while (strength := _STRENGTH.get(sign := self._signs[self._at], 0)) >= weakest:
            self._at += 1
            left = ("operator", sign, left, self.expression(strength + 1))
        return left

    def expect(self, sign: str) -> None:
        if not self._take(sign):
            raise _unreadable()

    def _take(self, sign: str) -> bool:
        found = self._signs[self._at] == sign
        self._at += found
        return found

    def _reference(self) -> Node:
        left = self._span()
        while self._signs[self._at] in (None, "(") and self._tokens[self._at]["space"]:
            left = ("overlap", left, self._span())
        return left

    def _span(self) -> Node:
        left = self._operand()
        while self._take(":"):
            left = ("span", left, self._operand())
        return left

    def _operand(self) -> Node:
        if self._at == len(self._tokens):
            raise _unreadable()
        token = self._tokens[self._at]
        self._at += 1
        if token["slot"]:
            return _SLOTS[token["slot"]], next(self._slots)
        if token["word"]:
            return self._word(token)
        if token["number"]:
            return "constant", _typed_number(token["number"])
        if token["sign"] == '""':
            return "constant", ""
        if token["sign"] == "(":
            items = self._list()
            return ("brackets", items[0]) if len(items) == 1 else ("union", items)
        if token["sign"] == "{":
            return self._array()
        if token["table"]:
            name, _, rest = token["table"].partition("[")
            return "table", name, rest[:-1]
        if token["lost"] or token["error"]:
            return "constant", REF if token["lost"] else ERRORS[ERRORS.index(token["error"])]
        raise _unreadable()

    def _word(self, token: re.Match[str]) -> Node:
        name, owner = token["name"], token["owner"]
        if token["open"]:
            foreign = bool(owner) or name.lower().startswith(("_xll.", "_xludf."))
            return "call", _function_name(token), [] if self._take(")") else self._list(), foreign
        if not owner and name.upper() in ("TRUE", "FALSE"):
            return "constant", name.upper() == "TRUE"
        return "name", name, unquoted(owner[:-1]) if owner else None

    def _list(self) -> list[Node]:
        items = []
        while True:
            items.append(SKIPPED if self._signs[self._at] in (",", ")") else self.expression())
            if not self._take(","):
                self.expect(")")
                return items

    def _array(self) -> Node:
        rows = [[self.expression()]]
        while not self._take("}"):
            if self._take(";"):
                rows.append([])
            else:
                self.expect(",")
            rows[-1].append(self.expression())
        if len(set(map(len, rows))) > 1:
            raise _unreadable()
        return "array", rows


def _typed_number(text: str) -> float:
    """Excel writes 17 digits for a small or large number, and keeps 15 of one that is typed."""
    number = float(text)
    if number > 1e308:
        raise _unreadable()
    return shown(number) if len(text) > 16 else number


def _unreadable() -> Unknown:
    return untried("a formula written in this way", "この書き方の数式")
