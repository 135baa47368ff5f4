"""The time of each row of a table that runs down the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from popcalc import wording
from popcalc.errors import PopcalcError, require
from popcalc.reading.cells import as_number, as_year, is_missing, is_value
from popcalc.reading.census.time_column import find_time_column, is_named_time
from popcalc.reading.census.times import Times, looks_like_times, read_times
from popcalc.reading.dates import time_parts
from popcalc.reading.hints import Hints
from popcalc.reading.numbers import read_numbers
from popcalc.reading.table import Column, Table
from popcalc.reading.words import (
    is_total,
    names_label,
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
    column = find_time_column(table, hints)
    if column is None:
        notes = [i for i in range(len(table.lines)) if _is_footnote(table, i)]
        table = table.without(notes, "not counts")
        steps = [float(i) for i in range(len(table.lines))]
        said = "time from the order of the rows (0, 1, 2, ...)"
        return Timeline(table, steps, Times({}, None), said, set())
    if _is_spread(table, column):
        merged, column = column, table.unmerged(column)
        table = replace(table, columns=[column if c is merged else c for c in table.columns])
    sources, cells = _joined(table, column) if not hints.time_column else ([column], column.cells)
    reading = read_times(
        cells, table.lines, column.name, hints.date_format, _decimal(table, column, hints)
    )
    times = list(map(reading.values.get, cells))
    all_read = all(times) or None not in times
    timeless = [] if all_read else [i for i, time in enumerate(times) if time is None]
    _refuse_unreadable(table, column, cells, timeless, hints)
    table = table.without(timeless, "no time (a total, a note or a gap)")
    how = f" ({reading.reading})" if reading.reading else ""
    said = f"time from {wording.listing(map(str, sources))}{how}"
    used = {c.number for c in table.columns if c.number == column.number or is_named_time(c)}
    known = cast(list[float], times) if all_read else [t for t in times if t is not None]
    return Timeline(table, known, reading, said, used)


def _is_spread(table: Table, column: Column) -> bool:
    """Whether a blank time may be a merged cell: a month or a site then tells its rows apart."""
    others = (c for c in table.columns if c is not column)
    return any(names_label(c.name) or is_named_time(c) for c in others)


def _decimal(table: Table, column: Column, hints: Hints) -> str | None:
    """The decimal mark of times such as 1.500, settled as it is for counts."""
    numbers = ((cell, as_number(cell)) for cell in column.sample if not as_year(cell))
    cell, number = next(((c, n) for c, n in numbers if n and n.is_doubtful), ("", None))
    if number is None:
        return hints.decimal
    line = table.lines[column.cells.index(cell)]
    (value,) = read_numbers(table, [column], hints).checked([cell], [line])
    return "point" if value == number.point else "comma"


def _joined(table: Table, column: Column) -> tuple[list[Column], Sequence[str]]:
    """Put together a date that is spread over year, month and day, or date and clock, columns."""
    others = [c for c in table.columns if is_named_time(c)]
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
