"""Calendar years as numbers."""

from collections.abc import Iterable
from datetime import datetime, timedelta


def is_calendar(times: Iterable[float]) -> bool:
    return all(1500 <= time <= 2500 for time in times)


def decimal_year(when: datetime, *, by_month: bool = False) -> float:
    """`when` in years. `by_month` makes every month a twelfth, for monthly or yearly dates."""
    if by_month:
        return when.year + (when.month - 1) / 12 + (when.day - 1) / 366
    elapsed = (when - datetime(when.year, 1, 1)) / timedelta(days=1)
    return when.year + elapsed / datetime(when.year, 12, 31).timetuple().tm_yday
