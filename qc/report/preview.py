"""A judged lot as a page shows it before it is recorded: texts and SVG, which can pass between processes."""

from dataclasses import dataclass

from qc.core.text import some
from qc.report import characteristics, diagnosis, history, overview, rework, sentences
from qc.report.figures import banner, readings
from qc.report.figures.pattern import has_axes, pattern_figure
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.report.names import PlanVoice
from qc.report.pdf import failures
from qc.report.run_plots import run_plots
from qc.result import Result
from qc.standing import Standing
from qc.studies.placing import hole_errors
from qc.wording import WEB

_MOST_ROWS, _MOST_CHARTS, _MOST_PARTS = 100, 24, 300
_CHART_WIDTH, _PATTERN_WIDTH = 250, 507


@dataclass(frozen=True, kw_only=True)
class Preview:
    """Long lists are cut short; the report has them whole."""

    verdict: str
    meaning: str
    counts: str
    reasons: list[str]
    diagnosis: list[str]
    warnings: list[str]
    remarks: list[str]
    not_inspected: list[str]
    sorting: list[tuple[str, str]]
    past: list[str]
    changed: list[list[str]]
    columns: tuple[str, ...]
    rows: list[tuple[str, list[str]]]
    """Each with its verdict."""
    failures: list[list[str]]
    patterns: list[tuple[str, str]]
    """Each figure's title, and its SVG."""
    charts: list[str]
    has_unknown_names: bool
    is_revision: bool
    needs_reason: bool


def preview(result: Result, standing: Standing, lang: str) -> Preview:
    """In the words of the web."""
    voice = PlanVoice(result.plan, lang, WEB)
    every_row = overview.rows(result)
    rows = [row for row in every_row if row.decides]
    columns = characteristics.columns(result, rows)
    counts = voice("verdict.counts", inspected=len(result.parts), failed=result.nonconforming)
    return Preview(
        verdict=result.verdict,
        meaning=voice(banner.meaning_of(result)),
        counts=" · ".join([counts, *map(voice, banner.caveats_of(result))]),
        reasons=sentences.told(result, voice, result.reasons),
        diagnosis=[*diagnosis.sentences(result, voice), *rework.in_brief(result, voice)],
        warnings=sentences.told(result, voice, sentences.warnings(result, standing)),
        remarks=sentences.remarks(result, voice)[:_MOST_ROWS],
        not_inspected=list(map(voice.name, result.not_inspected)),
        sorting=_sorting(voice, result),
        past=[voice(said) for said in history.replacement(standing) if said.key != "history.no_reason"],
        changed=[
            [own.part, voice.name(own.name), *history.old_and_new(own, voice)]
            for own in standing.changed_readings[:_MOST_ROWS]
        ],
        columns=columns,
        rows=_table(voice, result, rows, columns),
        failures=[
            [result.parts[own.part], voice.name(own.name), own.value, own.limits, str(own.verdict)]
            for own in failures.of_the_parts(voice, result)[:_MOST_ROWS]
        ],
        patterns=_patterns(Lettering(voice), result),
        charts=_charts(voice, result, every_row),
        has_unknown_names=bool(result.unmatched),
        is_revision=standing.replaces is not None,
        needs_reason=standing.is_reversed_by(result.verdict),
    )


def _sorting(voice: PlanVoice, result: Result) -> list[tuple[str, str]]:
    lists = sentences.sorting(result)
    if lists is None:
        return []
    return [
        (voice(f"sorting.{key}", n=len(parts)), some(parts, _MOST_PARTS))
        for key, parts in lists._asdict().items()
    ]


def _table(
    voice: PlanVoice, result: Result, rows: list[overview.Row], columns: tuple[str, ...]
) -> list[tuple[str, list[str]]]:
    lines = []
    for row, name in zip(rows, overview.distinct_names(rows, voice.name), strict=True):
        texts = characteristics.cells(voice, result, row, name)
        lines.append((row.word, [texts[key] for key in columns]))
    return lines


def _charts(voice: PlanVoice, result: Result, rows: list[overview.Row]) -> list[str]:
    """Those with a failure come first."""
    plots = sorted(run_plots(result, rows), key=lambda plot: not plot.failed.any())
    charts = []
    for plot in plots[:_MOST_CHARTS]:
        title = voice.name(plot.name)
        drawing = readings.run_chart(Lettering(voice), plot, title, result.parts, _CHART_WIDTH)
        charts.append(as_svg(drawing, title))
    return charts


def _patterns(lettering: Lettering, result: Result) -> list[tuple[str, str]]:
    figures = []
    for position in result.positions:
        if has_axes(errors := hole_errors(position)):
            title = lettering.voice("heading.position", name=position.pattern.name)
            figures.append(
                (title, as_svg(pattern_figure(lettering, position, errors, _PATTERN_WIDTH), title))
            )
    return figures
