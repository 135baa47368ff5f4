"""A table as CSV or TSV."""

import csv
import io
from collections.abc import Iterator
from itertools import islice

from popcalc.render.text import full, inert, rounded
from popcalc.report.model import Table


def render(table: Table, delimiter: str, digits: int | None) -> Iterator[str]:
    """The text in pieces, at full precision unless `digits` is given."""
    rows = (
        [
            _label(value)
            if isinstance(value, str)
            else full(value)
            if digits is None
            else rounded(value, key, digits, count=key in table.counts)
            for key, value in zip(table.columns, row, strict=True)
        ]
        for row in table.rows()
    )
    batch = [[_label(column) for column in table.columns]]
    while batch:
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(batch)
        yield buffer.getvalue()
        batch = list(islice(rows, 2000))


def _label(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    text = inert(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
