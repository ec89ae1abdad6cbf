"""A gauge study as JSON, as text, and as the rows and sentences of its report."""

from qc.report.gauge.view import GaugeView

__all__ = ["GaugeView"]
