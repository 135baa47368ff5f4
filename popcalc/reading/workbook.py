"""One sheet of a workbook as rows of text."""

import io
import re
import zipfile
import zlib
from datetime import timedelta

from python_calamine import CalamineError, CalamineWorkbook

from popcalc import limits
from popcalc.errors import PopcalcError, require
from popcalc.reading.cells import is_value
from popcalc.reading.source import TOO_BIG, tidy
from popcalc.wording import listing, quoted

Rows = list[list[str]]


def read_sheet(data: bytes, wanted: str | None) -> tuple[Rows, list[str]]:
    """The sheet asked for, or else the first with a table on it, and notes on the choice."""
    try:
        if data.startswith(b"PK"):
            _check_size(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        sheets = {
            name: [
                [_text(cell) for cell in row]
                for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            ]
            for name in ([_named(names, wanted)] if wanted else names)
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError):
        raise PopcalcError(
            "The input is not a readable workbook or text table. Save it as CSV, .xlsx or .ods."
        ) from None
    require(sheets, "The workbook has no sheets. Save it again.")
    tables = [name for name, rows in sheets.items() if _holds_table(rows)] or list(sheets)
    chosen = tables[0]
    others = listing(quoted(name) for name in sheets if name != chosen)
    note = f"Read sheet {quoted(chosen)}, not {others}; --sheet picks another."
    return sheets[chosen], [note] if others else []


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        require(size <= limits.FILE_BYTES, f"Unpacked, the workbook is {TOO_BIG}")
        # A sheet is held as a full rectangle, so one far-off cell can cost gigabytes.
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                rows, widest = 0, b""
                for cell in re.finditer(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(name)):
                    rows = max(rows, int(cell[2]))
                    widest = max(widest, cell[1].rjust(3, b"@"))
                columns = sum((letter - 64) * 26**i for i, letter in enumerate(widest[::-1]))
                remedy = "Delete stray cells far from the table."
                limits.within(rows * columns, limits.CELLS, "cells in a sheet", remedy)


def _named(names: list[str], wanted: str) -> str:
    for name in names:
        if name.casefold().strip() == wanted.casefold().strip():
            return name
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise PopcalcError(f"--sheet {wanted}: the sheets are {listing(map(quoted, names), 20)}.")


def _holds_table(rows: Rows) -> bool:
    values = [sum(map(is_value, row)) for row in rows[:300]]
    return sum(count > 1 for count in values) > 1 or sum(values) > 4


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        # A stored number is never ambiguous, so it must not look like 1.234 for 1234.
        return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return " ".join(tidy(str(cell)).split())
