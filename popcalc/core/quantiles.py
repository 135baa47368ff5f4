"""Exact quantiles of many random values, without sorting them all."""

import math
from collections.abc import Iterable

import numpy as np

from popcalc.core.arrays import Array

_SAMPLE = 2**14


def quantiles(values: Array, levels: Iterable[float]) -> list[float]:
    """As `numpy.quantile`, but several times faster on independent draws, and safe with inf."""
    sample = np.sort(values[: _SAMPLE if len(values) > 4 * _SAMPLE else None])
    found = []
    for level in levels:
        at = level * (len(values) - 1)
        ranks = math.floor(at), math.ceil(at)
        whole = len(sample) == len(values)
        low, high = sample[list(ranks)].tolist() if whole else _select(values, sample, level, ranks)
        found.append(low if low == high else low + (high - low) * (at % 1))
    return found


def _select(values: Array, sample: Array, level: float, ranks: tuple[int, int]) -> list[float]:
    """The values at `ranks`. The sample says roughly where they lie, so only that is sorted."""
    margin = 4 * math.sqrt(level * (1 - level) * len(sample)) + 2
    low, high = (
        float(sample[min(max(round(level * len(sample) + side), 0), len(sample) - 1)])
        for side in (-margin, margin)
    )
    above = values > low
    first = len(values) - np.count_nonzero(above)
    above &= values < high
    inner = np.sort(values[above])

    def at(rank: int) -> float:
        if first <= rank < first + len(inner):
            return float(inner[rank - first])
        edge = low if rank < first else high  # ties, such as extinct runs or a ceiling
        if np.count_nonzero(values < edge) <= rank < np.count_nonzero(values <= edge):
            return edge
        return float(np.partition(values, rank)[rank])

    return [at(rank) for rank in ranks]
