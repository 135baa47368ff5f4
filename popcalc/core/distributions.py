"""Student's t and chi-squared tails and quantiles.

These are all that a census trend needs from SciPy, whose import alone takes twice as long as R
takes for the whole job. The tests hold them to SciPy's values.
"""

import math
from functools import lru_cache

from popcalc.core.numeric import bisect

_TINY = 1e-300
_MOST_TERMS = 100_000


def t_p_value(t: float, df: int) -> float:
    """The chance of a Student's t at least as far from zero as `t`."""
    square = t * t
    if square == 0 or math.isinf(square):
        return float(square == 0)
    a, x, rest = df / 2, df / (df + square), square / (df + square)
    log_beta = math.lgamma(a) + math.lgamma(0.5) - math.lgamma(a + 0.5)
    front = math.exp(-a * math.log1p(square / df) - log_beta) * math.sqrt(rest)
    if x < (a + 1) / (a + 2.5):
        return front * _beta_fraction(a, 0.5, x) / a
    return 1 - 2 * front * _beta_fraction(0.5, a, rest)


@lru_cache(maxsize=4096)
def t_critical(confidence: float, df: int) -> float:
    """The half-width, in standard errors, of a two-sided t interval."""
    return math.exp(bisect(lambda x: t_p_value(math.exp(x), df) - (1 - confidence), -40, 40))


@lru_cache(maxsize=4096)
def chi2_quantile(p: float, df: int) -> float:
    """The value below which a chi-squared variable falls with chance `p`."""
    highest = math.log(df + 12 * math.sqrt(df) + 80)
    return math.exp(bisect(lambda x: _lower_gamma(df / 2, math.exp(x) / 2) - p, -90, highest))


def _beta_fraction(a: float, b: float, x: float) -> float:
    """The continued fraction of the incomplete beta function, by Lentz's method."""
    c, d = 1.0, 1 / (1 - (a + b) * x / (a + 1) or _TINY)
    value = d
    for m in range(1, _MOST_TERMS):
        k = a + 2 * m
        for term in (m * (b - m) * x / (k * (k - 1)), -(a + m) * (a + b + m) * x / (k * (k + 1))):
            d = 1 / (1 + term * d or _TINY)
            c = 1 + term / c or _TINY
            value *= c * d
        if abs(c * d - 1) < 1e-15:
            break
    return value


def _lower_gamma(a: float, x: float) -> float:
    """The regularised lower incomplete gamma function, by its series of positive terms."""
    term = total = 1.0
    for k in range(1, _MOST_TERMS):
        term *= x / (a + k)
        total += term
        if term < total * 1e-17:
            break
    return math.exp(a * math.log(x) - x - math.lgamma(a + 1) + math.log(total))
