"""What the user may say about a file, where popcalc would otherwise work it out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Hints:
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    missing: Sequence[str] = ()
    date_format: str | None = None
    time_column: str | None = None
    count_column: Sequence[str] = ()
    by: Sequence[str] = ()
    series: Sequence[str] = ()
    since: float | datetime | None = None
    until: float | datetime | None = None
