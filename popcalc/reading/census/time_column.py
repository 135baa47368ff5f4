"""Which column of a table is the time."""

from collections.abc import Sequence
from itertools import pairwise

from popcalc import wording
from popcalc.errors import PopcalcError, require
from popcalc.reading.cells import as_number, is_value
from popcalc.reading.census.times import looks_like_times
from popcalc.reading.dates import YEAR_IN_NAME, time_shape
from popcalc.reading.hints import Hints
from popcalc.reading.table import Column, Table
from popcalc.reading.words import (
    fold,
    names_count,
    names_label,
    names_time,
    time_unit,
    tokens,
)


def is_named_time(column: Column) -> bool:
    times = sum(bool(is_value(cell) or time_shape(cell)) for cell in column.sample)
    return names_time(column.name) and times * 2 >= len(column.sample) > 0


def find_time_column(table: Table, hints: Hints) -> Column | None:
    """The time column: by its header, else by its values. None if the rows are just in order."""
    if hints.time_column:
        wanted = hints.time_column
        return None if wanted == "none" else table.named(wanted, "--time-column")
    taken = [table.named(name, "--count-column") for name in hints.count_column]
    taken += [table.named(name, "--by") for name in hints.by]
    columns = [column for column in table.columns if column not in taken]
    kinds = {column: looks_like_times(column.sample) for column in columns}
    if named := [column for column in columns if is_named_time(column)]:
        best = min(named, key=lambda column: _rank(column, kinds[column]))
        _refuse_side_by_side(table, best, named)
        return best
    unreadable = [column for column in columns if names_time(column.name) and column.sample]
    if unreadable and not any(kinds.values()):
        return unreadable[0]
    numeric = [column for column in table.columns if column.is_numeric]
    free = [c for c in columns if not names_count(c.name) and not names_label(c.name)]
    for kind in ("dates", "years", "clock"):
        found = [column for column in free if kinds[column] == kind]
        if found and (kind != "years" or len(numeric) > 1 or _is_even(found[0])):
            return max(found, key=_is_even)
    worded = [c for c in free if all(time_shape(cell) in ("worded", "month") for cell in c.sample)]
    worded += [c for c in free if all(YEAR_IN_NAME.fullmatch(cell) for cell in c.sample)]
    if worded := [c for c in worded if len(set(c.sample)) > 1]:
        return worded[0]
    if len(numeric) < 2 or not any(column in numeric for column in free):
        require(not hints.date_format, "--date-format needs --time-column to name the dates.")
        return None
    return _unnamed_time(table, [column for column in free if column in numeric], len(numeric))


def _refuse_side_by_side(table: Table, time: Column, named: Sequence[Column]) -> None:
    """Two tables, each with its own times, would have one's counts put at the other's times."""
    for other in named:
        low, high = sorted((time.number, other.number))
        is_twin = tokens(other.name)[:1] == tokens(time.name)[:1] and other.cells != time.cells
        between = (c for c in table.columns if low < c.number < high and c not in named)
        require(
            not is_twin or not any(column.is_numeric for column in between),
            f"Columns {low} and {high} hold different times, as if for two tables. "
            "Pick one with --time-column and --count-column, by number.",
        )


def _rank(column: Column, kind: str | None) -> tuple[bool, int]:
    """A time that changes is best; then full dates, calendar years, other years, and the rest."""
    order = {"dates": 0, "years": 1}.get(kind or "", 2 if time_unit(column.name) == "year" else 3)
    return len(set(column.sample)) < 2, order


def _unnamed_time(table: Table, candidates: Sequence[Column], numeric: int) -> Column:
    """A leading column of plain numbers is the time only if it behaves like one."""
    if len(candidates) > 1 and numeric > 2 and table.has_names and not candidates[0].name:
        candidates = candidates[1:]  # past the row names
    for column in candidates:
        values = _values(column)
        rising = all(a < b for a, b in pairwise(values))
        first = column is candidates[0]
        if (first and not table.has_names) or fold(column.name) == "x":
            return column
        if _is_even(column) and (first or min(values) in (0, 1)):
            return column
        if first and rising and (values[0] in (0, 1) or len(candidates) < numeric):
            return column
    names = wording.listing(map(str, candidates), word="or")
    raise PopcalcError(
        f"No column is plainly the time. Name it with --time-column ({names}), "
        "or give --time-column none if the rows are one step apart."
    )


def _values(column: Column) -> list[float]:
    numbers = (as_number(cell) for cell in column.cells[:300])
    return [number.value for number in numbers if number]


def _is_even(column: Column) -> bool:
    values = sorted(set(_values(column)))
    steps = {round(b - a, 9) for a, b in pairwise(values)}
    return len(steps) == 1 and (len(values) > 2 or steps == {1})
