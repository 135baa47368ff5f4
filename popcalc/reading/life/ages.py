"""Age classes as they are written."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from popcalc.errors import PopcalcError
from popcalc.reading import typed

_AGE = re.compile(
    r"(?P<under>< ?|under )?(?P<over>[>≥]=? ?)?(?:age ?)?(?P<start>\d+(?:[.,]\d+)?)"
    r"(?: ?(?:[-–]|to) ?<?(?P<end>\d+(?:[.,]\d+)?))?"
    r"(?: ?(?:y|yr|yrs|years?|months?|weeks?|days?))?"
    r"(?P<plus> ?\+| (?:and|or|&) (?:over|older|more|above|up))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Age:
    start: float
    end: float | None = None
    is_open: bool = False


def read_age(text: str) -> Age | None:
    """An age class written as 3, 0-1, <1 or 85+."""
    if not (match := _AGE.fullmatch(text)):
        try:
            return Age(typed.rate(text))
        except PopcalcError:
            return None
    start, end = (float(x.replace(",", ".")) if x else None for x in match.group("start", "end"))
    if match["under"]:
        return Age(0.0, start)
    return Age(start or 0.0, end, bool(match["over"] or match["plus"]))


def last_width(ages: Sequence[Age]) -> float | None:
    """The width that the last label states: 10-15 is five, and so is 10-14 after 5-9."""
    last = ages[-1]
    if last.end is None or last.end <= last.start:
        return None
    before = ages[-2].end if len(ages) > 1 else None
    return last.end - last.start + (0 if before is None else max(0, last.start - before))
