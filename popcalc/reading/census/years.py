"""Calendar years as numbers."""

from collections.abc import Collection
from datetime import datetime, timedelta


def is_calendar(times: Collection[float]) -> bool:
    return not times or (min(times) >= 1500 and max(times) <= 2500)


def decimal_year(when: datetime, *, by_month: bool = False) -> float:
    """`when` in years. `by_month` makes every month a twelfth, for monthly or yearly dates."""
    if by_month:
        return when.year + (when.month - 1) / 12 + (when.day - 1) / 366
    elapsed = (when - datetime(when.year, 1, 1)) / timedelta(days=1)
    return when.year + elapsed / datetime(when.year, 12, 31).timetuple().tm_yday
