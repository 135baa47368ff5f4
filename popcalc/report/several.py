"""One report a series, gathered into one table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from popcalc.errors import PopcalcError, require
from popcalc.reading.grouping import Content, Series
from popcalc.report.model import Layer, Plot, Report, Table, Value
from popcalc.wording import listing

_MOST_PLOTTED = 8


@dataclass(frozen=True)
class Several:
    """The reports of several series by name; a series that failed has its error instead."""

    results: Sequence[tuple[str, Report | str]]
    file_notes: Sequence[str]

    @property
    def reports(self) -> list[tuple[str, Report]]:
        return [(name, result) for name, result in self.results if isinstance(result, Report)]

    @property
    def errors(self) -> list[tuple[str, str]]:
        return [(name, result) for name, result in self.results if isinstance(result, str)]

    def summary(self) -> Table:
        """A row a series, with every key that any of them has."""
        reports = [report for _, report in self.reports]
        layouts = sorted(dict.fromkeys(tuple(r.values) for r in reports), key=len, reverse=True)
        keys = list(dict.fromkeys(key for layout in layouts for key in layout))

        def row(i: int) -> list[Value]:
            name, result = self.results[i]
            if isinstance(result, str):
                return [name, *[None] * len(keys), result]
            return [name, *map(result.values.get, keys), None]

        view = ["name", *(key for key in reports[0].brief if key in keys)]
        columns = ["name", *keys, "error"]
        return Table("Series", columns, len(self.results), row, [view], remedy=_NARROW)

    def stacked(self, tables: Sequence[tuple[str, Table]]) -> Table:
        """One table of each series, one under the other."""
        first = tables[0][1]
        columns = list(dict.fromkeys(column for _, table in tables for column in table.columns))
        rows = [
            [name, *map(dict(zip(table.columns, row, strict=True)).get, columns)]
            for name, table in tables
            for row in table.rows()
        ]
        return Table(first.title, ["name", *columns], len(rows), rows.__getitem__)

    def notes(self, *, nulls: bool) -> list[str]:
        """The file's notes, then each series' note once, after the names that it applies to."""
        names: dict[str, list[str]] = {}
        reports = self.reports
        for name, report in reports:
            for note in report.notes + report.null_notes() if nulls else report.notes:
                names.setdefault(note, []).append(name)
        shared = [note for note, who in names.items() if len(who) == len(reports)]
        own = [f"{listing(who, 4)}: {n}" for n, who in names.items() if len(who) < len(reports)]
        return [*self.file_notes, *shared, *own]

    def plot(self) -> Plot:
        """The leading layer of each series on one pair of axes."""
        reports = self.reports
        require(
            len(reports) <= _MOST_PLOTTED,
            f"A plot takes up to {_MOST_PLOTTED} series, and there are {len(reports):,}. {_NARROW}",
        )
        plots = [(name, report.plot()) for name, report in reports]
        layers = [replace(_leading(plot), label=name) for name, plot in plots]
        return replace(plots[0][1], layers=layers)


Result = Report | Several
_NARROW = "Pick some with --series."


def _leading(plot: Plot) -> Layer:
    layer = next(layer for layer in plot.layers if layer.kind not in ("band", "rule"))
    return replace(layer, kind="steps")


def for_each(
    series: Sequence[Series[Content]], notes: Iterable[str], build: Callable[[Content], Report]
) -> Result:
    """Run a command on every series of a file. One series gives its own flat report."""
    if len(series) == 1:
        report = build(series[0].load())
        report.notes[:0] = notes
        return report
    results: list[tuple[str, Report | str]] = []
    for each in series:
        try:
            results.append((each.name, build(each.load())))
        except PopcalcError as error:
            results.append((each.name, str(error)))
    if all(isinstance(result, str) for _, result in results):
        name, first = results[0]
        lead = "" if all(result == first for _, result in results) else f"{name}: "
        raise PopcalcError(f"None of the {len(results):,} series gave an answer. {lead}{first}")
    return Several(results, list(notes))
