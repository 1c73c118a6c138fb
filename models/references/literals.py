"""Find the computed literals in the text of a model.

A number counts as computed if

- it has six significant digits or more, in any statement, so that a `let` cannot hide it; or
- it is on a side of `expect a == b` outside any `with`, is not whole, and has three significant digits or more; or
- that side is nothing but a number or a list of numbers, and they are not all whole.

That leaves out counts, the coefficients of closed forms, and the round bounds of inequalities.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

DEFAULT_WITHIN = 1e-6

NUMBER = r"(?:\d+\.\d+|\.\d+|\d+)(?:[eE][-+]?\d+)?"
TOKEN = re.compile(rf'#.*|"[^"\n]*"|\.\.|{NUMBER}|\w+|[=<>!]=|\n|\S')
MODIFIERS = {"with", "without", "within"}
JOINS_NEXT_LINE = {"+", "-", "*", "/", "^", ",", "=", "==", "!=", "<", "<=", ">", ">=", "..", "and", "or", "not"}
JOINS_LAST_LINE = {"then", "else", "for", "by", "to"} | MODIFIERS
NESTING = {"(": 1, "[": 1, ")": -1, "]": -1}


@dataclass(frozen=True)
class Claim:
    """A statement that holds computed literals."""

    line: int
    text: str
    literals: list[float]
    within: float


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    depth: int

    @property
    def is_number(self) -> bool:
        return re.fullmatch(NUMBER, self.text) is not None

    @property
    def is_fraction(self) -> bool:
        return self.is_number and not float(self.text).is_integer()

    @property
    def digits(self) -> int:
        return len(Decimal(self.text).normalize().as_tuple().digits) if self.is_number else 0


def claims(source: str) -> Iterator[Claim]:
    source = source.replace("\N{MINUS SIGN}", "-")
    for statement in _statements(source):
        computed = {token for token in statement if token.digits >= 6}
        for side in _sides(statement):
            computed.update(token for token in _unmodified(side) if token.is_fraction and token.digits >= 3)
            bare = all(token.is_number or token.text in {"[", "]", ",", "-"} for token in side)
            if bare and any(token.is_fraction for token in side):
                computed.update(token for token in side if token.is_number)
        if computed:
            first, last = statement[0], statement[-1]
            yield Claim(
                line=source.count("\n", 0, first.start) + 1,
                text=" ".join(source[first.start : last.start + len(last.text)].split()),
                literals=[_signed(statement, at) for at, token in enumerate(statement) if token in computed],
                within=_within(statement),
            )


def _statements(source: str) -> list[list[Token]]:
    statements: list[list[Token]] = []
    depth, gap = 0, ";"
    for match in TOKEN.finditer(source):
        text = match.group()
        if text in {"\n", ";"}:
            gap += text
        elif not text.startswith("#"):
            joined = depth > 0 or text in JOINS_LAST_LINE or (statements and statements[-1][-1].text in JOINS_NEXT_LINE)
            if ";" in gap or (gap and not joined):
                statements.append([])
            statements[-1].append(Token(text, match.start(), depth))
            depth += NESTING.get(text, 0)
            gap = ""
    return statements


def _sides(statement: list[Token]) -> list[list[Token]]:
    """The operands of each `==` in an `expect`, without the modifiers of the statement."""
    if statement[0].text != "expect":
        return []
    cuts = [
        at for at, token in enumerate(statement) if token.depth == 0 and token.text in {"==", "and", "or", *MODIFIERS}
    ]
    cuts = [0, *cuts, len(statement)]
    sides = []
    for before, at, after in zip(cuts, cuts[1:], cuts[2:], strict=False):
        if statement[at].text == "==":
            sides += [statement[before + 1 : at], statement[at + 1 : after]]
    return sides


def _unmodified(side: list[Token]) -> Iterator[Token]:
    """The tokens outside the `with` clauses, each of which lasts to the end of its bracket."""
    clause: Token | None = None
    for token in side:
        if clause is None or token.depth < clause.depth:
            clause = token if token.text == "with" else None
            yield token


def _signed(statement: list[Token], at: int) -> float:
    """The number at a position, with the minus before it unless that is a subtraction."""
    negated = (
        at >= 2 and statement[at - 1].text == "-" and statement[at - 2].text in {"(", "[", "expect", *JOINS_NEXT_LINE}
    )
    return -float(statement[at].text) if negated else float(statement[at].text)


def _within(statement: list[Token]) -> float:
    """The margin that a statement gives as a plain number."""
    texts = [token.text for token in statement]
    if "within" not in texts:
        return DEFAULT_WITHIN
    margin, *rest = statement[texts.index("within") + 1 :]
    plain = margin.is_number and (not rest or rest[0].text in MODIFIERS)
    return float(margin.text) if plain else DEFAULT_WITHIN
