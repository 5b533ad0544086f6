"""The order of ``t`` modulo a polynomial over GF(2), with PARI for the factoring."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sage.libs.pari import pari

_TRIAL_DIVISION_BOUND = 500_000
_MAX_DIGITS_FACTORED = 65


def order_of_variable(coefficients: Sequence[int]) -> int:
    """The least ``L`` with ``t^L + 1`` a multiple of the polynomial, whose constant term is 1."""
    factors, multiplicities = pari(list(coefficients)).Polrev().factormod(2)
    odd = math.lcm(*(_root_order(factor) for factor in factors))
    return odd << (int(max(multiplicities, default=1)) - 1).bit_length()


def _root_order(irreducible: Any) -> int:
    """A root's order divides ``2^m - 1``, which is factored only as far as the order needs."""
    degree = int(irreducible.poldegree())
    if degree == 1:
        return 1
    root, order = irreducible.ffgen(), 2**degree - 1
    parts = [pari.polcyclo(k, 2) for k in pari(degree).divisors()[1:]]
    found = (part.factor(limit=_TRIAL_DIVISION_BOUND)[0] for part in parts)
    pending = sorted({int(divisor) for divisors in found for divisor in divisors})
    while pending:
        divisor = pending.pop()
        while order % divisor == 0 and root ** (order // divisor) == 1:
            order //= divisor
        if order % divisor == 0 and not pari(divisor).ispseudoprime():
            pending += _prime_factors(divisor)
    return order


def _prime_factors(number: int) -> list[int]:
    digits = math.ceil(math.log10(number))
    if digits > _MAX_DIGITS_FACTORED:
        raise ValueError(
            f"the period is above {_TRIAL_DIVISION_BOUND}, and its exact value needs the factors "
            f"of a number of {digits} digits, past the limit of {_MAX_DIGITS_FACTORED}"
        )
    return [int(prime) for prime in pari(number).factor()[0]]
