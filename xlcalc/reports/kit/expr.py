"""Expressions written once and shown three ways: in symbols, with numbers substituted, and as a formula."""

from dataclasses import dataclass, replace
from typing import TypeAlias, Union

from xlcalc.methods.rounding import NOISE_DIGITS

Term: TypeAlias = Union["Expr", float, str]
Piece: TypeAlias = Union[str, "Value"]

_LOOSE, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


@dataclass(frozen=True, eq=False)
class Expr:
    formula: str
    symbolic: str = ""
    substituted: tuple[Piece, ...] = ()
    precedence: int = _ATOM
    fraction: "tuple[Expr, Expr] | None" = None

    def __add__(self, other: Term) -> "Expr":
        return _binary(self, "+", other)

    def __radd__(self, other: Term) -> "Expr":
        return _binary(other, "+", self)

    def __sub__(self, other: Term) -> "Expr":
        return _binary(self, "-", other)

    def __rsub__(self, other: Term) -> "Expr":
        return _binary(other, "-", self)

    def __mul__(self, other: Term) -> "Expr":
        return _binary(self, "*", other)

    def __rmul__(self, other: Term) -> "Expr":
        return _binary(other, "*", self)

    def __truediv__(self, other: Term) -> "Expr":
        return replace(_binary(self, "/", other), fraction=(self, term(other)))

    def __rtruediv__(self, other: Term) -> "Expr":
        return term(other) / self

    def __pow__(self, power: int) -> "Expr":
        base, mark = _within(self, _ATOM), {2: "²", 3: "³"}[power]
        return Expr(f"{base.formula}^{power}", base.symbolic + mark, (*base.substituted, mark), _POWER)

    def __neg__(self) -> "Expr":
        inner = _within(self, _ATOM)  # Excel reads -a^2 as (-a)^2
        return Expr(f"-{inner.formula}", f"－{inner.symbolic}", ("－", *inner.substituted), _SUM)

    # Comparisons go by a rounded difference: binary noise cannot tip them, and text (which Excel ranks
    # above every number) gives an error, not a pass.
    def __le__(self, other: Term) -> "Expr":
        return _compared(self, "<=", other)

    def __lt__(self, other: Term) -> "Expr":
        return _compared(self, "<", other)

    def __ge__(self, other: Term) -> "Expr":
        return _compared(self, ">=", other)

    def __gt__(self, other: Term) -> "Expr":
        return _compared(self, ">", other)

    def equals(self, other: Term) -> "Expr":
        return xl("{}={}", self, other)

    @property
    def is_blank(self) -> "Expr":
        return self.equals("")

    @property
    def is_given(self) -> "Expr":
        return xl('{}<>""', self)

    def shown_as(self, other: "Expr") -> "Expr":
        """This formula, printed as `other`: for guards that the reader need not see."""
        return replace(other, formula=_within(self, _ATOM).formula)

    def about(self, symbol: str, label: str = "", unit: str = "", digits: int | str = 3) -> "Value":
        """The same formula as a quantity with a name of its own."""
        return value(_within(self, _ATOM).formula, symbol, label, unit, digits)


@dataclass(frozen=True, eq=False)
class Value(Expr):
    """A quantity: its symbol stands for it in a formula line, and its number in the substitution."""

    label: str = ""
    unit: str = ""
    format: str = "General"

    def at(self, address: str) -> "Value":
        return value(address, self.symbolic, self.label, self.unit, self.format)


def value(formula: str, symbol: str = "", label: str = "", unit: str = "", digits: int | str = 3) -> Value:
    """`digits` is a count of decimals or a number format."""
    made = Value(formula, symbol, label=label, unit=unit, format=number_format(digits))
    object.__setattr__(made, "substituted", (made,))
    return made


def number_format(digits: int | str) -> str:
    return digits if isinstance(digits, str) else f"0.{'0' * digits}" if digits else "0"


def term(item: Term) -> Expr:
    if isinstance(item, Expr):
        return item
    if isinstance(item, str):
        return Expr('"' + item.replace('"', '""') + '"', item, (item,))
    text = f"{item:.12g}".upper()
    return Expr(text, text, (text,), _SUM if item < 0 else _ATOM)


def xl(template: str, *terms: Term) -> Expr:
    """A formula that is never printed; each {} takes a term."""
    formula = template.format(*(_within(term(t), _SUM).formula for t in terms)) if terms else template
    return Expr(formula, precedence=_LOOSE)


def call(name: str, *terms: Term, shown: str = "") -> Expr:
    arguments = [term(t) for t in terms]
    pieces: list[Piece] = []
    for argument in arguments:
        pieces += [", ", *argument.substituted]
    return Expr(
        f"{name}({','.join(a.formula for a in arguments)})",
        f"{shown}({', '.join(a.symbolic for a in arguments)})",
        (f"{shown}(", *pieces[1:], ")"),
    )


def if_(condition: Expr, then: Term, otherwise: Term = "") -> Expr:
    return call("IF", condition, then, otherwise)


def all_of(*conditions: Expr) -> Expr:
    return call("AND", *conditions)


def any_of(*conditions: Expr) -> Expr:
    return call("OR", *conditions)


def or_else(optional: Expr, fallback: Term) -> Expr:
    return if_(optional.is_blank, fallback, optional)


def least(*terms: Term) -> Expr:
    return call("MIN", *terms, shown="min")


def greatest(*terms: Term) -> Expr:
    return call("MAX", *terms, shown="max")


def sqrt(x: Term) -> Expr:
    return call("SQRT", x, shown="√")


def tan(degrees: Term) -> Expr:
    return _of_angle("tan", term(degrees))


def sin(degrees: Term) -> Expr:
    return _of_angle("sin", term(degrees))


def cos(degrees: Term) -> Expr:
    return _of_angle("cos", term(degrees))


def tan_squared(degrees: Expr) -> Expr:
    return replace(_of_angle("tan²", degrees), formula=(tan(degrees) ** 2).formula, precedence=_POWER)


def rounded(x: Expr, digits: int, how: str = "ROUND") -> Expr:
    """ROUND, ROUNDUP or ROUNDDOWN. Noise is rounded off first in a difference, and for a whole number, where LibreOffice keeps it."""
    steady = x if how == "ROUND" and digits and "-" not in x.formula else call("ROUND", x, NOISE_DIGITS)
    return call(how, steady, digits).shown_as(x)


def phrase(*pieces: Term, bracket_negatives: bool = False) -> Expr:
    """Text with numbers in it, each in its own format."""
    joined: list[Term] = []
    for piece in pieces:
        if isinstance(piece, str) and joined and isinstance(joined[-1], str):
            joined[-1] += piece
        else:
            joined.append(piece)
    formulas = []
    for piece in joined:
        if isinstance(piece, Value) and piece.format != "General":
            format = f"{piece.format};(-{piece.format})" if bracket_negatives else piece.format
            formulas.append(f'TEXT({piece.formula},"{format}")')
        else:
            formulas.append(_within(term(piece), _SUM).formula)
    return Expr("&".join(formulas), precedence=_LOOSE)


_OPERATORS = {
    "+": (" ＋ ", " ＋ ", _SUM),
    "-": (" － ", " － ", _SUM),
    "*": ("・", "×", _PRODUCT),
    "/": ("／", "／", _PRODUCT),
}


def _binary(left: Term, operator: str, right: Term) -> Expr:
    in_symbols, in_numbers, precedence = _OPERATORS[operator]
    a, b = _within(term(left), precedence), _within(term(right), precedence + (operator in "-/"))
    return Expr(
        f"{a.formula}{operator}{b.formula}",
        f"{a.symbolic}{in_symbols}{b.symbolic}",
        (*a.substituted, in_numbers, *b.substituted),
        precedence,
    )


def _compared(left: Expr, operator: str, right: Term) -> Expr:
    return xl(f"ROUND({(left - right).formula},{NOISE_DIGITS}){operator}0")


def _within(x: Expr, precedence: int) -> Expr:
    if x.precedence >= precedence:
        return x
    return Expr(f"({x.formula})", f"({x.symbolic})", ("(", *x.substituted, ")"))


def _of_angle(name: str, degrees: Expr) -> Expr:
    formula, angle = f"{name.upper()}(RADIANS({degrees.formula}))", _within(degrees, _ATOM)
    return Expr(formula, name + angle.symbolic, (name, *angle.substituted, "°"))
