"""The time of each row of a table that runs down the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

from popcalc import wording
from popcalc.errors import PopcalcError, require
from popcalc.reading.cells import as_number, as_year, is_missing, is_value
from popcalc.reading.dates import time_parts, time_shape
from popcalc.reading.hints import Hints
from popcalc.reading.table import Column, Table
from popcalc.reading.times import Times, looks_like_times, read_times
from popcalc.reading.words import (
    fold,
    is_total,
    names_count,
    names_label,
    names_row_number,
    names_time,
    time_unit,
)


@dataclass(frozen=True)
class Timeline:
    """The `table` less its rows with no time, the time of each row, and the columns used up."""

    table: Table
    times: Sequence[float]
    reading: Times
    said: str
    used: set[int]


def read_timeline(table: Table, hints: Hints) -> Timeline:
    column = _time_column(table, hints)
    if column is None:
        notes = [i for i in range(len(table.lines)) if _is_footnote(table, i)]
        table = table.without(notes, "not counts")
        steps = [float(i) for i in range(len(table.lines))]
        said = "the rows as times 0, 1, 2 and so on"
        return Timeline(table, steps, Times({}, None), said, set())
    sources, cells = _joined(table, column) if not hints.time_column else ([column], column.cells)
    reading = read_times(cells, table.lines, column.name, hints.date_format, hints.decimal)
    times = list(map(reading.values.get, cells))
    all_read = all(times) or None not in times
    timeless = [] if all_read else [i for i, time in enumerate(times) if time is None]
    _refuse_unreadable(table, column, cells, timeless, hints)
    table = table.without(timeless, "no time (a total, a note or a gap)")
    how = f" ({reading.reading})" if reading.reading else ""
    said = f"time from {wording.listing(map(str, sources))}{how}"
    used = {c.number for c in table.columns if c.number == column.number or _is_named_time(c)}
    known = cast(list[float], times) if all_read else [t for t in times if t is not None]
    return Timeline(table, known, reading, said, used)


def _is_named_time(column: Column) -> bool:
    times = sum(bool(is_value(cell) or time_shape(cell)) for cell in column.sample)
    return names_time(column.name) and times * 2 >= len(column.sample) > 0


def _time_column(table: Table, hints: Hints) -> Column | None:
    """The time column: by its header, else by its values. None if the rows are just in order."""
    if hints.time_column:
        wanted = hints.time_column
        return None if wanted == "none" else table.named(wanted, "--time-column")
    taken = [table.named(name, "--count-column") for name in hints.count_column]
    taken += [table.named(name, "--by") for name in hints.by]
    columns = [column for column in table.columns if column not in taken]
    kinds = {column: looks_like_times(column.sample) for column in columns}
    if named := [column for column in columns if _is_named_time(column)]:
        return min(named, key=lambda column: _rank(column, kinds[column]))
    if unreadable := [c for c in columns if names_time(c.name) and c.sample and not kinds[c]]:
        if not any(kinds.values()):
            return unreadable[0]
    numeric = [column for column in table.columns if column.is_numeric]
    free = [c for c in columns if not names_count(c.name) and not names_label(c.name)]
    for kind in ("dates", "years", "clock"):
        if found := [column for column in free if kinds[column] == kind]:
            if kind != "years" or len(numeric) > 1 or _is_even(found[0]):
                return max(found, key=_is_even)
    worded = [c for c in free if all(time_shape(cell) in ("worded", "month") for cell in c.sample)]
    if worded := [column for column in worded if column.sample]:
        return worded[0]
    if len(numeric) < 2 or not any(column in numeric for column in free):
        require(not hints.date_format, "--date-format needs --time-column to name the dates.")
        return None
    return _unnamed_time(table, [column for column in free if column in numeric], len(numeric))


def _rank(column: Column, kind: str | None) -> tuple[bool, int]:
    """A time that changes is best; then full dates, calendar years, other years, and the rest."""
    order = {"dates": 0, "years": 1}.get(kind or "", 2 if time_unit(column.name) == "year" else 3)
    return len(set(column.sample)) < 2, order


def _unnamed_time(table: Table, candidates: Sequence[Column], numeric: int) -> Column:
    """A leading column of plain numbers is the time only if it behaves like one."""
    if len(candidates) > 1 and numeric > 2 and names_row_number(candidates[0].name):
        if table.has_names and not candidates[0].name:
            candidates = candidates[1:]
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
    return [number.point or number.comma or 0.0 for number in numbers if number]


def _is_even(column: Column) -> bool:
    values = sorted(set(_values(column)))
    steps = {round(b - a, 9) for a, b in pairwise(values)}
    return len(steps) == 1 and (len(values) > 2 or steps == {1})


def _joined(table: Table, column: Column) -> tuple[list[Column], Sequence[str]]:
    """Put together a date that is spread over year, month and day, or date and clock, columns."""
    others = [c for c in table.columns if _is_named_time(c)]
    parts = {time_unit(c.name): c for c in reversed(others)}
    year, month, day = (parts.get(unit) for unit in ("year", "month", "day"))
    kind = looks_like_times(column.sample)
    if year and month and kind != "dates" and all(map(as_year, year.sample[:3])):
        days = day.cells if day else ["1"] * len(table.lines)
        dates = zip(year.cells, month.cells, days, strict=True)
        return [year, month, *([day] if day else [])], [_date(*date) for date in dates]
    clocks = [c for c in others if c is not column and looks_like_times(c.sample) == "clock"]
    if kind == "dates" and clocks and not any(":" in cell for cell in column.sample):
        pairs = zip(column.cells, clocks[0].cells, strict=True)
        return [column, clocks[0]], [a if is_missing(b) else f"{a} {b}" for a, b in pairs]
    return [column], column.cells


def _date(year: str, month: str, day: str) -> str:
    if not as_year(year):
        return year
    named = time_parts(month)
    parts = (year, named[1].get("m", month) if named else month, day)
    return "-".join(part.removesuffix(".0") for part in parts)


def _is_footnote(table: Table, i: int) -> bool:
    """Whether a row of a table with no time column is a total, or text below the last count."""
    row = table.row(i)
    if any(map(is_value, row)):
        return any(is_total(cell) for cell in row if not is_value(cell))
    wordy = any(len(cell.split()) > 1 and not is_missing(cell) for cell in row)
    below = (table.row(j) for j in range(i, len(table.lines)))
    return wordy and not row[0][:1].isdigit() and not any(any(map(is_value, r)) for r in below)


def _refuse_unreadable(
    table: Table, column: Column, cells: Sequence[str], timeless: Sequence[int], hints: Hints
) -> None:
    """Let totals, notes and gaps pass; refuse a row that has a count and a time with a typo."""
    skipped = set(timeless)
    last = next((i for i in reversed(range(len(cells))) if i not in skipped), len(cells))
    for i in timeless:
        cell, row = cells[i], table.row(i)
        rest = [c.cells[i] for c in table.columns if c.number != column.number]
        if is_missing(cell) or cell in hints.missing or any(map(is_total, row[:5] + row[-1:])):
            continue
        where = f"line {table.lines[i]}"
        if not any(map(is_value, rest)):
            require(
                i > last or not names_time(cell) or not any(rest),
                f"A second table with other columns starts on {where}. Save it as its own file.",
            )
        elif i < last or (re.search(r"\d", cell) and len(cell.split()) < 4):
            raise PopcalcError(
                f"On {where}, {wording.quoted(cell)} cannot be read as a time like the others in "
                f"{column}. Correct it, or give --date-format or --time-column."
            )
