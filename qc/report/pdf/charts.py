"""The lot report's sections of figures, and where each figure stands on the page."""

from qc.plan import Plan
from qc.report import sentences
from qc.report.figures import readings, sampling, sprocket
from qc.report.overview import Row
from qc.report.pdf.pages import WIDTH, Pages
from qc.report.run_plots import Plotted, RunPlot, run_plots
from qc.result import Result
from qc.wording import Message

_MOST_PARTS_THREE_ACROSS = 12
_ROOM_FOR_THE_KEY = 40
_WHEEL_WIDTH = 0.38 * WIDTH
_CURVE_WIDTH = 0.6 * WIDTH


def against_limits(pages: Pages, result: Result, rows: list[Row]) -> None:
    """A run chart for each row of page one that has values; with subgroups, their charts beside it."""
    plots = run_plots(result, rows)
    if not plots:
        return
    across = 3 if len(result.parts) <= _MOST_PARTS_THREE_ACROSS else 2
    alone, with_subgroups = [], []
    for plot in plots:
        title = pages.name(plot.name)
        if plot.chart and plot.chart.has_subgroups:
            with_subgroups.append(readings.with_subgroups(pages.lettering, plot, title, result.parts, WIDTH))
        else:
            alone.append(readings.run_chart(pages.lettering, plot, title, result.parts, WIDTH / across))

    pages.heading(pages.voice("heading.charts"), (with_subgroups or alone)[0].height + _ROOM_FOR_THE_KEY)
    pages.note(" ".join(map(pages.voice, _key_to(plots))))
    for drawing in with_subgroups:
        pages.figures(drawing)
    for start in range(0, len(alone), across):
        pages.figures(*alone[start : start + across])


def _key_to(plots: list[RunPlot]) -> list[Message]:
    """It explains only what the charts show."""
    key = [Message("run_chart.key")]
    if any(plot.shows is Plotted.MARGIN for plot in plots):
        key.append(Message("run_chart.key_margin"))
    if any(plot.shows is Plotted.ELEMENT for plot in plots):
        key.append(Message("run_chart.key_element"))
    if any(plot.guard_band for plot in plots):
        key.append(Message("run_chart.key_guard_band"))
    if any(len(plot.parts) > readings.MOST_WITHOUT_HISTOGRAM for plot in plots):
        key.append(Message("run_chart.key_histogram"))
    if any(plot.chart for plot in plots):
        key.append(Message("run_chart.key_control"))
    return key


def teeth_and_pins(pages: Pages, result: Result) -> None:
    """Where its pitches were read: the sprocket with its pins, and beside it the pitch of each tooth."""
    plan, voice = result.plan, pages.voice
    pitches = sprocket.most_uneven_pitches(result)
    if plan.outline is None or not pitches:
        return
    outline, nominal = plan.outline, plan.characteristics["pitch"].nominal
    heading, caption = _words_for_pins(plan)
    pins = voice(caption, pin=outline.pin, gap=outline.gaps // 2 + 1)
    pages.heading(voice(heading), sprocket.HEIGHT)
    pages.figures(
        sprocket.wheel(pages.lettering, outline, pins, _WHEEL_WIDTH),
        sprocket.pitch_by_tooth(pages.lettering, pitches, nominal, WIDTH - _WHEEL_WIDTH),
    )


def _words_for_pins(plan: Plan) -> tuple[str, str]:
    """The keys of the heading and the caption. TCVN 1785 has a word of its own for a measuring pin."""
    if any(standard.startswith("TCVN 1785") for standard in plan.standards):
        return "heading.check_sprocket", "text.check_outline"
    return "heading.sprocket", "text.outline"


def sampling_risk(pages: Pages, result: Result) -> None:
    """Only where a sample stands for a larger lot."""
    plan, lot_size, voice = result.sampling, result.lot.size, pages.voice
    if plan.limiting is None or lot_size is None:
        return
    pages.heading(voice("heading.curve"), sampling.HEIGHT + 20)
    pages.text(voice(sentences.risk(lot_size, plan.limiting)))
    pages.figures(
        sampling.acceptance_curve(pages.lettering, plan.curve, plan.limiting / lot_size, _CURVE_WIDTH)
    )
