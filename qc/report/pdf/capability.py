"""The table of capability indices."""

from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column
from qc.result import Result
from qc.studies.capability import ROUGH_BELOW, Statistic, statistics
from qc.studies.quantiles import FEWEST_FOR_AN_INDEX, PositionStatistic, position_statistics
from qc.wording import Message, Voice

_STATES = {True: "capability.stable", False: "capability.unstable", None: "capability.not_shown"}


def section(pages: Pages, result: Result) -> None:
    """For each characteristic and each pattern that has a Ppk from enough parts."""
    if len(result.parts) < FEWEST_FOR_AN_INDEX:
        return
    voice = pages.voice
    sizes, patterns = _shown(result, statistics(result)), position_statistics(result)
    if not sizes and not patterns:
        return
    rows = [_row_of_a_size(pages, size) for size in sizes]
    rows += [_row_of_a_pattern(pages, pattern) for pattern in patterns]
    columns = [
        Column(voice("label.characteristic"), 3.9),
        Column("n", 0.8, right=True),
        Column(voice("label.mean"), 1.2, right=True),
        Column(voice("label.stdev"), 0.9, right=True),
        Column(voice("capability.distribution"), 1.5, right=True),
        *(Column(index, 0.7, right=True) for index in ("Pp", "Ppk")),
        Column(voice("label.interval"), 1.5, right=True),
        Column(voice("capability.state"), 1.9, right=True),
        *(Column(index, 0.7, right=True) for index in ("Cp", "Cpk")),
    ]
    filled = [at for at in range(len(columns)) if any(row[at] != cells.EMPTY for row in rows)]
    pages.heading(voice("heading.capability"), 90)
    pages.note(" ".join(map(voice, _notes(sizes, patterns))))
    pages.table([columns[at] for at in filled], [[row[at] for at in filled] for row in rows], size=7)


def _shown(result: Result, of_all_sizes: list[Statistic]) -> list[Statistic]:
    """The single holes of a large pattern would fill pages."""
    single_holes: set[str] = set()
    for pattern in result.plan.patterns:
        if not pattern.listed:
            single_holes.update(size.name for size in pattern.diameters)
    shown = []
    for own in of_all_sizes:
        has_index = own.ppk is not None or own.quantile_ppk is not None
        if has_index and own.n >= FEWEST_FOR_AN_INDEX and own.name not in single_holes:
            shown.append(own)
    return shown


def _has_cpk(size: Statistic) -> bool:
    return bool(size.stable) and size.distribution is None and size.cpk is not None


def _notes(sizes: list[Statistic], patterns: list[PositionStatistic]) -> list[Message]:
    """Only on what the table holds."""
    notes = [Message("capability.note")]
    if any(size.distribution is None for size in sizes):
        notes.append(Message("capability.normal_note"))
    if patterns or any(size.distribution for size in sizes):
        notes.append(Message("capability.quantile_note"))
    if patterns:
        notes.append(Message("capability.position_note"))
    if with_cpk := [size for size in sizes if _has_cpk(size)]:
        notes.append(Message("capability.cpk_note", estimator=Message(f"capability.{with_cpk[0].estimator}")))
    elif any(size.distribution is None for size in sizes):
        notes.append(Message("capability.no_cpk_note"))
    if any(size.rough for size in sizes) or any(pattern.n < ROUGH_BELOW for pattern in patterns):
        notes.append(Message("capability.rough"))
    return notes


def _row_of_a_size(pages: Pages, size: Statistic) -> list[str]:
    voice, number = pages.voice, pages.voice.number
    row = [pages.name(size.name), *_spread(voice, size)]
    if size.distribution:
        row += [cells.EMPTY, number(size.quantile_ppk, 2), cells.EMPTY]
    else:
        interval = " … ".join(number(end, 2) for end in size.ppk_interval or ())
        row += [number(size.pp, 2), number(size.ppk, 2), interval]
    row.append(_state(voice, size.n, size.stable))
    if _has_cpk(size):
        return [*row, number(size.cp, 2), number(size.cpk, 2)]
    return [*row, cells.EMPTY, cells.EMPTY]


def _row_of_a_pattern(pages: Pages, pattern: PositionStatistic) -> list[str]:
    voice, name = pages.voice, pages.name(pattern.name)
    if pattern.worst_hole_only:
        name = voice("capability.of_one_hole", name=name)
    indices = [cells.EMPTY, voice.number(pattern.quantile_ppk, 2), cells.EMPTY]
    state = _state(voice, pattern.n, pattern.stable)
    return [name, *_spread(voice, pattern), *indices, state, cells.EMPTY, cells.EMPTY]


def _spread(voice: Voice, own: Statistic | PositionStatistic) -> list[str]:
    """The count, the mean, the standard deviation and the distribution."""
    return [
        f"{own.n} †" if own.n < ROUGH_BELOW else str(own.n),
        voice.number(own.mean, 4),
        voice.number(own.stdev, 4),
        voice(f"distribution.{own.distribution or 'normal'}"),
    ]


def _state(voice: Voice, count: int, stable: bool | None) -> str:
    return cells.EMPTY if count < ROUGH_BELOW else voice(_STATES[stable])
