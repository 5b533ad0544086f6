"""Read group-algebra elements as people write them, in text or LaTeX. Nothing is evaluated."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from .affine import Affine, Terms, multiply_terms, sum_terms, transpose_terms
from .arguments import MAX_EXPONENT
from .point_group import AXES, PointGroup, standard_operations

_MAX_LENGTH = 200_000
_MAX_NESTING = 50

_MINUS = "-\u2212\u2013\u2010\u2011"
_FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TO_SUBSCRIPT = str.maketrans("0123456789x", "₀₁₂₃₄₅₆₇₈₉ₓ")
_SYNTAX = re.compile(
    r"(?P<space>[\s$~\u200b\ufeff]+|\\[][,;:! ()]|\\(?:left|right|q?quad|[bB]ig[lr]?)(?![a-z]))"
    r"|(?P<power>\^|\*\*)|(?P<times>[*·⋅×]|\\cdot|\\times)"
    rf"|(?P<plus>\+)|(?P<minus>[{_MINUS}])|(?P<open>[({{])|(?P<close>[)}}])"
    r"|(?P<number>[0-9]+)|(?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
)
_CELL_START = re.compile(r"\s*&?")
_CELL_END = re.compile(r"(?:&|\\\\)\s*\Z")
_STYLED = re.compile("[\uff01-\uff5e\U0001d400-\U0001d7ff]")  # full-width, and a PDF's italics
_UNKNOWN_NAME = re.compile(r"\\?[A-Za-z]+(?:_(?:\{[^}]{0,20}\}|[A-Za-z0-9]*))?")


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse_terms(text: str, group: PointGroup) -> Terms:
    """Return the element of the group algebra that ``text`` writes."""
    return _Parser(text, group).parse()


def infer_group(texts: Iterable[str]) -> PointGroup:
    """The group of the standard names in ``texts``. It is a plane group unless z occurs."""
    known = [f"t_{axis}" for axis in AXES] + list(standard_operations(3))
    names = {
        token.text
        for text in texts
        for token in _tokenize(text, known, "the standard generators are")
        if token.kind == "name"
    }
    return PointGroup.generated_by(names, 3 if names & {"t_z", "s_z"} else 2)


def _error(problem: str, text: str, position: int, advice: str = "") -> ValueError:
    """The first line stands alone, for the command line; the next two point at the place."""
    start = max(0, position - 50)
    excerpt = re.sub(r"\s", " ", text[start : position + 30])
    return ValueError(
        f'{problem} at column {position + 1} of "{excerpt}"{advice and "; " + advice}\n'
        f"    {excerpt}\n    {' ' * (position - start)}^"
    )


def _spellings(names: Iterable[str]) -> dict[str, str]:
    spellings = {}
    for name in names:
        stem, _, subscript = name.partition("_")
        if subscript:
            spellings[f"{stem}_{{{subscript}}}"] = name
            if not (lowered := subscript.translate(_TO_SUBSCRIPT)).isascii():
                spellings[stem + lowered] = name
        if subscript == "dbar":
            spellings[stem + r"_{\bar d}"] = spellings[stem + r"_{\bar{d}}"] = name
        if stem == "t" and subscript in tuple(AXES):
            spellings[subscript] = name
        spellings[name] = name
    return spellings


def _tokenize(text: str, names: list[str], known_are: str) -> list[_Token]:
    if len(text) > _MAX_LENGTH:
        raise ValueError(
            f"the expression has {len(text)} characters, past the limit of {_MAX_LENGTH}"
        )
    spellings = _spellings(names)
    # "s_xy" could mean s_x t_y or s_x s_y, so no bare axis may touch a subscript.
    name_pattern = re.compile(
        "|".join(
            re.escape(spelling) + ("(?![xyz0-9_])" if re.search(r"_\w+$", spelling) else "(?!_)")
            for spelling in sorted(spellings, key=len, reverse=True)
        )
    )
    plain = _STYLED.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    plain = _CELL_START.sub(lambda rule: " " * len(rule[0]), _CELL_END.sub("", plain), count=1)
    tokens, position = [], 0
    while position < len(plain):
        if match := name_pattern.match(plain, position):
            tokens.append(_Token("name", spellings[match[0]], position))
        elif match := _SYNTAX.match(plain, position):
            if match.lastgroup != "space":
                tokens.append(_Token(str(match.lastgroup), match[0], position))
        elif match := _UNKNOWN_NAME.match(plain, position):
            close = difflib.get_close_matches(match[0].lower(), names, cutoff=0.8)
            advice = f"{known_are} {', '.join(names)}"
            if len(close) == 1 and len(close[0]) >= len(match[0]):
                advice = f"did you mean {close[0]}?"
            raise _error(f"unknown generator '{match[0][:30]}'", text, position, advice)
        else:
            raise _error(f"unexpected character {text[position]!r}", text, position)
        position = match.end()
    return [*tokens, _Token("end", "", len(plain))]


class _Parser:
    """Recursive descent over sums, products and powers. Over GF(2) a minus is a plus."""

    def __init__(self, text: str, group: PointGroup) -> None:
        self.text = text
        self.symbols = group.symbols
        self.one: Terms = (Affine.identity(group.dimension),)
        self.tokens = _tokenize(text, list(group.symbols), f"the group {group} has")
        self.index = 0

    def parse(self) -> Terms:
        terms = self.sum(0)
        if self.next.kind != "end":
            raise self.error(f"unexpected '{self.next.text[:30]}'")
        return terms

    @property
    def next(self) -> _Token:
        return self.tokens[self.index]

    def accept(self, *kinds: str) -> _Token | None:
        token = self.next
        if token.kind not in kinds:
            return None
        self.index += 1
        return token

    def error(self, problem: str, token: _Token | None = None, advice: str = "") -> ValueError:
        return _error(problem, self.text, (token or self.next).position, advice)

    def close(self, opening: _Token) -> None:
        expected = ")" if opening.text == "(" else "}"
        if self.next.text != expected:
            raise self.error(f"expected '{expected}'")
        self.index += 1

    def sum(self, depth: int) -> Terms:
        if depth > _MAX_NESTING:
            raise self.error(f"brackets nested past the limit of {_MAX_NESTING}")
        self.accept("minus")
        elements = list(self.product(depth))
        while self.accept("plus", "minus"):
            elements += self.product(depth)
        return sum_terms(elements)

    def product(self, depth: int) -> Terms:
        terms = self.factor(depth)
        while self.accept("times") or self.next.kind in ("name", "open"):
            token = self.next
            terms = self.multiply(terms, self.factor(depth), token)
        if self.next.kind == "number":
            raise self.error("unexpected number", advice="an exponent needs a ^ before it")
        return terms

    def factor(self, depth: int) -> Terms:
        base = self.atom(depth)
        token = self.next
        if self.accept("superscript"):
            exponent = self.bounded(token.text.translate(_FROM_SUPERSCRIPT), token)
        elif self.accept("power"):
            exponent = self.exponent()
        else:
            return base
        if exponent < 0:
            if len(base) != 1:
                raise self.error("negative power of a sum", token, "only one term has an inverse")
            base = transpose_terms(base)
        result = self.one
        for bit in bin(abs(exponent))[2:]:
            result = self.multiply(result, result, token)
            if bit == "1":
                result = self.multiply(result, base, token)
        return result

    def atom(self, depth: int) -> Terms:
        if token := self.accept("name"):
            return (self.symbols[token.text],)
        if token := self.accept("number"):
            if token.text not in ("0", "1"):
                raise self.error("unexpected number", token, "a coefficient is 0 or 1")
            return self.one if token.text == "1" else ()
        if token := self.accept("open"):
            terms = self.sum(depth + 1)
            self.close(token)
            return terms
        raise self.error("expected a term")

    def exponent(self) -> int:
        opening = self.accept("open")
        sign = self.accept("minus", "plus")
        digits = self.accept("number")
        if digits is None:
            raise self.error("expected an integer exponent")
        if opening:
            self.close(opening)
        return self.bounded(digits.text, digits) * (-1 if sign and sign.kind == "minus" else 1)

    def bounded(self, digits: str, token: _Token) -> int:
        if len(digits) > 20 or abs(int(digits)) > MAX_EXPONENT:
            raise self.error(f"exponent past the limit of {MAX_EXPONENT}", token)
        return int(digits)

    def multiply(self, left: Terms, right: Terms, token: _Token) -> Terms:
        terms = multiply_terms(left, right)
        if any(abs(step) > MAX_EXPONENT for term in terms for step in term.shift):
            raise self.error(f"exponent past the limit of {MAX_EXPONENT}", token)
        return terms
