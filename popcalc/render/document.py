"""What accompanies a result in any format."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, field, fields

from popcalc.report.model import Check, Plot, Step, Table

_MOST_NOTES = 20


@dataclass
class Document:
    """How to show a result, and the working, verdicts and plot that were asked for with it."""

    digits: int
    everything: bool
    figures: bool
    draw: bool
    log: bool
    steps: Sequence[Step] = ()
    checks: Sequence[Check] = ()
    plot: Plot | None = None
    notes: list[str] = field(default_factory=list)

    def tables(self) -> dict[str, Table]:
        """The working and the verdicts as tables."""
        both: dict[str, Sequence[Step | Check]] = {"explanation": self.steps, "checks": self.checks}
        return {name: _as_table(name, items) for name, items in both.items() if items}

    def abridged(self, notes: Sequence[str]) -> list[str]:
        """`notes`, cut short if thousands of series each have their own."""
        extra = len(notes) - _MOST_NOTES
        if extra < 2 or self.everything:
            return list(notes)
        return [*notes[:_MOST_NOTES], f"And {extra:,} more; --all shows them."]


def _as_table(name: str, items: Sequence[Step | Check]) -> Table:
    columns = [each.name for each in fields(items[0])]
    return Table(name, columns, len(items), lambda i: astuple(items[i]))
