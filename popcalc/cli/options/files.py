"""The options for reading a file, and the file itself."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import TYPE_CHECKING

from popcalc.cli.options import parsers
from popcalc.cli.options.declare import Options, option
from popcalc.errors import PopcalcError, require
from popcalc.reading.hints import Hints
from popcalc.wording import listing

if TYPE_CHECKING:
    from popcalc.reading.grid import Grid

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "none": "\0"}
_DATE_WORDS = {"yyyy": "%Y", "yy": "%y", "mmm": "%b", "mm": "%m", "dd": "%d"}


def _delimiter(text: str) -> str:
    mark = _DELIMITERS.get(text.lower(), text)
    usable = len(mark) == 1 and mark not in '"\r\n'
    require(usable, f"'{text}' must be one character, or tab, space or none.")
    return mark


def _date_format(text: str) -> str:
    if text.lower() in ("dmy", "mdy"):
        return text.lower()
    pattern = text
    for word, code in _DATE_WORDS.items() if "%" not in text else ():
        pattern = pattern.replace(word, code).replace(word.upper(), code)
    require("%y" in pattern.lower(), f"'{text}' must be dmy, mdy or a pattern like %d/%m/%Y.")
    return pattern


def _bound(text: str) -> float | datetime:
    try:
        return datetime.strptime(text, "%Y-%m-%d")
    except ValueError:
        return parsers.moment(text)


@dataclass(frozen=True)
class FileOptions(Options):
    PANEL = "Reading a file (seldom needed)"

    encoding: str | None = option("--encoding", "NAME", "Such as cp1251 or shift_jis.")
    delimiter: str | None = option("--delimiter", "CHAR", "Or tab, space or none.", _delimiter)
    decimal: str | None = option(
        "--decimal",
        "MARK",
        "point or comma.",
        parsers.one_of("point", "comma", **{".": "point", ",": "comma", "dot": "point"}),
    )
    sheet: str | None = option("--sheet", "NAME", "A workbook's sheet, by name or number.")
    missing: tuple[str, ...] = option("--missing", "CODE", "A code for no value.", many=True)
    series: tuple[str, ...] = option(
        "--series", "TEXT", "Pick series by label, or by COLUMN=VALUE.", many=True
    )
    by: tuple[str, ...] = option("--by", "COLUMN", "The column that names the series.", many=True)

    def hints(self) -> Hints:
        return Hints(**{each.name: getattr(self, each.name) for each in fields(self)})


@dataclass(frozen=True)
class CensusFileOptions(FileOptions):
    time_column: str | None = option("--time-column", "COLUMN", "By name or number, or none.")
    count_column: tuple[str, ...] = option(
        "--count-column", "COLUMN", "By name or number.", many=True
    )
    date_format: str | None = option(
        "--date-format", "FORMAT", "dmy, mdy, or like %d/%m/%Y.", _date_format
    )
    since: float | datetime | None = option(
        "--from", "TIME", "Use counts from this time on.", _bound
    )
    until: float | datetime | None = option(
        "--until", "TIME", "Use counts up to this time.", _bound
    )


def open_grid(names: Sequence[str], hints: Hints, need: str) -> "Grid":
    """The one file in `names`, or standard input. `need` is the message if there is neither."""
    from popcalc.reading import grid, source

    require(len(names) < 2, f"Give one file at a time, not {listing(names)}.")
    if names:
        return grid.load(names[0], hints)
    data = b"" if sys.stdin is None or sys.stdin.isatty() else source.read_bytes("-")
    if not data:
        raise PopcalcError(f"There is no input. {need}")
    return grid.from_bytes(data, hints)
