"""The figures of a supplier audit, as SVG for a page."""

from qc.core.files import Json
from qc.plan.headings import peoples_name
from qc.report import audit
from qc.report.figures import audit as figures
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.wording import Voice

_WIDTH, _TREND_WIDTH = 507, 290
_MOST_SUPPLIERS, _MOST_TRENDS = 40, 12


def rates(voice: Voice, suppliers: list[Json]) -> str:
    """The share of accepted lots of each; empty where there is nothing to compare."""
    rated = [(audit.name(voice, own), own["acceptance_rate"]) for own in suppliers if own["acceptance_rate"]]
    if len(rated) < 2:
        return ""
    drawing = figures.acceptance_rates(Lettering(voice), rated[:_MOST_SUPPLIERS], _WIDTH)
    return as_svg(drawing, voice("audit.rate"))


def trends(voice: Voice, supplier: Json) -> list[str]:
    """The mean of each lot, for the first characteristics that several lots have."""
    charts = []
    for own in [trend for trend in supplier["trends"] if len(trend["lots"]) > 1][:_MOST_TRENDS]:
        title = f"{own['part']}: {peoples_name(own['name'], voice)}"
        trend = figures.Trend(Lettering(voice), own["lots"])
        charts.append(as_svg(trend.means(title, voice.unit(own["unit"]), _TREND_WIDTH), title))
    return charts
