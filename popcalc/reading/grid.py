"""A file as rows of cells, whatever separates them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

from popcalc import wording
from popcalc.errors import PopcalcError, require
from popcalc.reading import aligned
from popcalc.reading.cells import as_number, as_year, is_missing, is_value
from popcalc.reading.even_rows import split_evenly
from popcalc.reading.hints import Hints
from popcalc.reading.source import decode, read_bytes
from popcalc.reading.words import names_count

SPACES, UNDIVIDED = " ", "\0"
_SAMPLE = 400
_MARKUP = ("#", "//", "--", "==", "```", "~~~", "|", "─", "━")
_DECORATION = re.compile(r"(?:```|~~~).*|[ +|:=\-─-╿]*[=\-─━═]{3}[ +|:=\-─-╿]*|\|[ |:-]*-[ |:-]*")
_COMMENT = re.compile(r"\"?(?:#(?!N/A|[A-Z/0]+[!?])|//)")


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, with the line on which each starts."""

    rows: Sequence[Sequence[str]]
    lines: Sequence[int]
    delimiter: str
    notes: list[str] = field(default_factory=list)


def load(name: str, hints: Hints) -> Grid:
    """The grid of the file `name`, or of standard input for `-`."""
    return from_bytes(read_bytes(name), hints)


def from_bytes(data: bytes, hints: Hints) -> Grid:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from popcalc.reading.workbook import read_sheet

        require(
            not hints.encoding and not hints.delimiter,
            "--encoding and --delimiter have no effect on a workbook. Leave them out.",
        )
        rows, notes = read_sheet(data, hints.sheet)
        grid = _filled(rows, range(1, len(rows) + 1), "", notes)
    else:
        require(not hints.sheet, "--sheet is for workbooks, and this is a text file.")
        text, notes = decode(data, hints.encoding)
        grid = _from_text(text, hints.delimiter, notes)
    require(grid.rows, "The input is empty. Give a table of numbers, such as a CSV file.")
    return grid


def _from_text(text: str, delimiter: str | None, notes: list[str]) -> Grid:
    if declared := re.match(r'"?sep=(.)"?.*', text):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if not text.isascii():
        text = re.sub("[│┃║]", "|", text)
    if any(mark[0] in text and mark in text for mark in _MARKUP):
        text = _without_comments(text, notes)
    if not delimiter:
        sample = [line for line in text[: 2**18].split("\n") if line.strip()]
        delimiter = _find_delimiter(sample[:_SAMPLE])
    if delimiter == SPACES:
        rows = aligned.split(text.split("\n"))
        return _filled(rows, range(1, len(rows) + 1), delimiter, notes)
    if even := split_evenly(text, delimiter):
        return Grid(even, range(1, len(even) + 1), delimiter, notes)
    return _filled(*_split(text, delimiter), delimiter, notes)


def _filled(rows: list[list[str]], lines: Sequence[int], delimiter: str, notes: list[str]) -> Grid:
    filled = list(map(any, rows))
    if not all(filled):
        rows, lines = list(compress(rows, filled)), list(compress(lines, filled))
    return Grid(rows, lines, delimiter, notes)


def _without_comments(text: str, notes: list[str]) -> str:
    """Blank out comments, rules and code fences, keeping the numbering of lines."""
    lines = text.split("\n")
    comments, first = [], None
    for i, line in enumerate(map(str.strip, lines)):
        if _COMMENT.match(line):
            comments.append(i)
        elif line[:1] and not line[0].isalnum() and _is_decoration(line):
            lines[i] = ""
        elif line and first is None:
            first = i
    # "#1,2000,5" is a row about plot #1 when there are no other rows.
    skipped = set(comments)
    if not any(re.search(r"\d", line) for i, line in enumerate(lines) if i not in skipped):
        return "\n".join(lines)
    if first and first - 1 in skipped and _heads(lines[first - 1], lines[first]):
        comments.remove(first - 1)
        lines[first - 1] = re.sub(r"^\s*#+ *(?=\w)", "", lines[first - 1])
    for i in comments:
        lines[i] = ""
    if comments:
        notes.append(f"Skipped comments on {wording.lines([i + 1 for i in comments])}.")
    return "\n".join(lines)


def _is_decoration(line: str) -> bool:
    return len(line) < 5000 and bool(_DECORATION.fullmatch(line))


def _heads(comment: str, row: str) -> bool:
    """Whether a comment is really the header of the row of values below it."""
    for mark in ("\t", ";", ",", None):
        names = re.sub(r"^\s*#+ *(?=\w)", "", comment).split(mark)
        cells = [cell.strip(' "') for cell in row.split(mark)]
        if len(cells) > 1:
            has_values = any(is_value(name.strip(' "')) for name in names)
            return len(names) == len(cells) and is_value(cells[-1]) and not has_values
    return False


def _split(text: str, delimiter: str) -> tuple[list[list[str]], Sequence[int]]:
    csv.field_size_limit(2**30)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = list(reader)
    lines: Sequence[int] = range(1, len(rows) + 1)
    if reader.line_num != len(rows) or (rows and "\n" in "".join(rows[-1])):
        lines = _rejoin(rows, delimiter)
    edges = (f" {delimiter}", " \n", ' "', '" ', "\t" if delimiter != "\t" else " \t")
    if text.endswith(" ") or any(edge in text for edge in edges):
        for row in rows:
            row[:] = map(str.strip, row)
    return rows, lines


def _rejoin(rows: list[list[str]], delimiter: str) -> list[int]:
    """Put cells that span lines on one line, and return the line on which each row starts."""
    lines, line = [], 1
    width = Counter(map(len, rows)).most_common(1)[0][0]
    for row in rows:
        lines.append(line)
        for i, cell in enumerate(row):
            if "\n" in cell:
                inner = [part.split(delimiter) for part in cell.split("\n")[1:]]
                require(
                    not any(len(p) >= width and any(map(is_value, p)) for p in inner),
                    f"A quote opened on line {line} swallows the rows after it. Close or remove it.",
                )
                line += len(inner)
                row[i] = " ".join(cell.split())
        line += 1
    return lines


def _find_delimiter(lines: list[str]) -> str:
    """The separator under which the sample looks most like a table of values."""
    tables = {mark: [_cells(line, mark) for line in lines] for mark in "\t;|,"}
    tables[SPACES] = [aligned.words(line) for line in lines]
    data = {mark: [row for row in rows if _is_data(row)] for mark, rows in tables.items()}
    lone = [row[0] for row in tables["\t"] if len(row) == 1 and is_value(row[0])]
    most = max(map(len, data.values()))
    if not most or len(lone) > most:
        return UNDIVIDED
    # These three are never part of a number, so they need only be on most rows.
    for mark in "\t;|":
        if len(data[mark]) > most / 2:
            rival = data[","] if len(data[","]) >= len(data[mark]) else []
            if _purity(data[mark]) >= _purity(rival) or _has_header(tables[mark]):
                return mark
    commas, spaces = data[","], data[SPACES]
    if len(commas) > most / 2 and (_has_header(tables[","]) or _purity(commas) >= _purity(spaces)):
        return UNDIVIDED if _is_one_column(tables[","], lone) else ","
    if len(spaces) <= most / 2:
        return max(data, key=lambda mark: len(data[mark]))
    return UNDIVIDED if _is_one_column(tables[SPACES], lone) else SPACES


def _cells(line: str, mark: str) -> list[str]:
    row = next(csv.reader([line[:100_000]], delimiter=mark, skipinitialspace=True))
    return [cell.strip() for cell in row]


def _is_data(row: list[str]) -> bool:
    return len(row) > 1 and any(map(is_value, row))


def _purity(rows: list[list[str]]) -> float:
    """The share of filled cells that are values."""
    cells = [cell for row in rows for cell in row if not is_missing(cell)]
    return sum(map(is_value, cells)) / len(cells) if cells else 0.0


def _has_header(rows: list[list[str]]) -> bool:
    """Whether a row of text stands right above a row of values that is as wide."""
    pairs = zip(rows, rows[1:], strict=False)
    return any(len(a) == len(b) and _is_data(b) and not _is_data(a) for a, b in pairs)


def _is_one_column(rows: list[list[str]], lone: list[str]) -> bool:
    """Whether lines like 1,200 are single counts, although they could be split in two."""
    data = [row for row in rows if _is_data(row)]
    if _has_header(rows) or sum(bool(as_number(line)) for line in lone) < len(data):
        return False
    firsts = [row[0] for row in data]
    if len(lone) > len(data) or any(re.match(r"0\d", row[1]) for row in data):
        return True
    if len(set(firsts)) < len(firsts):
        return not all(map(as_year, firsts))
    if all(map(as_year, firsts)) or not all(map(str.isdecimal, firsts)):
        return False
    title = [row[0] for row in rows[:1] if len(row) == 1]
    if title and names_count(title[0]):
        return True
    steps = {int(b[:15]) - int(a[:15]) for a, b in zip(firsts, firsts[1:], strict=False)}
    if title and firsts[0] != "0" and steps != {1}:
        raise PopcalcError(
            f"{wording.quoted(lone[0])} could be one count, or a time and a count. "
            "Give --delimiter none for one column, or else name the separator."
        )
    return False
