"""The table of capability indices."""

from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column
from qc.result import Result
from qc.studies.capability import Statistic, statistics
from qc.wording import Message


def section(pages: Pages, result: Result) -> None:
    """For each characteristic that has a Ppk."""
    voice, shown = pages.voice, _shown(result)
    if not shown:
        return
    note = voice("text.capability", estimator=Message(f"text.{shown[0].estimator}"))
    if any(statistic.rough for statistic in shown):
        note += f" {voice('text.rough')}"
    columns = [
        Column(voice("label.characteristic"), 3.8),
        Column("n", 0.7, right=True),
        Column(voice("label.mean"), 1.2, right=True),
        Column(voice("label.stdev"), 1, right=True),
        *(Column(index, 0.8, right=True) for index in ("Cp", "Cpk", "Pp", "Ppk")),
        Column(voice("label.interval"), 1.6, right=True),
    ]
    pages.heading(voice("heading.capability"))
    pages.note(note)
    pages.table(columns, [_row(pages, statistic) for statistic in shown], size=7)


def _shown(result: Result) -> list[Statistic]:
    """The single holes of a large pattern would fill pages."""
    single_holes: set[str] = set()
    for pattern in result.plan.patterns:
        if not pattern.listed:
            single_holes.update(size.name for size in pattern.diameters)
    return [own for own in statistics(result) if own.ppk is not None and own.name not in single_holes]


def _row(pages: Pages, statistic: Statistic) -> list[str]:
    number = pages.voice.number
    interval = " … ".join(number(end, 2) for end in statistic.ppk_interval or ())
    return [
        pages.name(statistic.name),
        f"{statistic.n} †" if statistic.rough else str(statistic.n),
        number(statistic.mean, 4),
        number(statistic.stdev, 4),
        number(statistic.cp, 2),
        number(statistic.cpk, 2),
        number(statistic.pp, 2),
        number(statistic.ppk, 2),
        interval or cells.EMPTY,
    ]
