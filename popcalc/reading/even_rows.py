"""A large, regular file kept as one flat list of cells.

A list for each of a million rows costs more time and memory than all the arithmetic done on them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import overload

_SMALL = 50_000


@dataclass(frozen=True)
class EvenRows(Sequence[Sequence[str]]):
    """The rows numbered `span`, each `width` cells and then a line break in `cells`."""

    cells: list[str]
    width: int
    span: range

    def __len__(self) -> int:
        return len(self.span)

    @overload
    def __getitem__(self, index: int) -> Sequence[str]: ...
    @overload
    def __getitem__(self, index: slice) -> "EvenRows": ...
    def __getitem__(self, index: int | slice) -> "Sequence[str] | EvenRows":
        if isinstance(index, slice):
            return replace(self, span=self.span[index])
        start = self.span[index] * (self.width + 1)
        return self.cells[start : start + self.width]

    def __contains__(self, row: object) -> bool:
        may_be = isinstance(row, list) and row[0] in self.column(0)
        return may_be and super().__contains__(row)

    def column(self, at: int) -> list[str]:
        stride = self.width + 1
        return self.cells[self.span.start * stride + at : self.span.stop * stride : stride]


def split_evenly(text: str, mark: str) -> EvenRows | None:
    """The rows of `text`, if all are filled and equally wide, and no quote hides a separator."""
    if len(text) < _SMALL:
        return None
    text = text.rstrip("\n")
    if '"' in text:
        pieces = text.split('"')
        opened = text.count(f'{mark}"') + text.count('\n"') + text.startswith('"')
        quoted = "".join(pieces[1::2])
        if len(pieces) != 2 * opened + 1 or mark in quoted or "\n" in quoted:
            return None
        text = "".join(pieces)
    width = text.count(mark, 0, max(0, text.find("\n"))) + 1
    padded = (f" {mark}", f"{mark} ", " \n", "\n ") if " " in text else ()
    if width < 2 or f"\n{mark * (width - 1)}\n" in f"\n{text}\n" or any(p in text for p in padded):
        return None
    if text != text.strip(" ") or (mark != "\t" and "\t" in text):
        return None
    count = text.count("\n") + 1
    cells = text.replace("\n", f"{mark}\n{mark}").split(mark)
    is_even = (
        len(cells) == count * (width + 1) - 1 and cells[width :: width + 1].count("\n") == count - 1
    )
    return EvenRows(cells, width, range(count)) if is_even else None
