"""The job of a gauge study."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import PurePath

from qc.core.errors import refusal
from qc.core.files import Json, json_bytes, safe_name
from qc.plan import Lab
from qc.readings.gauge import read_study
from qc.readings.table import Source
from qc.report.gauge import GaugeView
from qc.services.files import ReadingsFile
from qc.spec.lab import find_lab
from qc.studies.gauge import analyse
from qc.wording import Voice

__all__ = ["Given", "Studied", "find_lab", "study"]


@dataclass(frozen=True, kw_only=True)
class Given:
    """What the user says of a study. It goes before what the file says."""

    tolerance: float | None = None
    """Its whole width, in the unit of the readings."""
    reference: float | None = None
    characteristic: str = ""
    """Which one, or which sheet, where the file has several."""
    lang: str = "en"

    def __post_init__(self) -> None:
        if self.tolerance is not None and not 0 < self.tolerance < math.inf:
            raise refusal(None, "gauge_design.tolerance")
        if self.reference is not None and not math.isfinite(self.reference):
            raise refusal(None, "gauge_design.reference")


@dataclass(frozen=True, kw_only=True)
class Studied:
    """A study's figures and its papers."""

    view: GaugeView
    document: Json
    files: Mapping[str, bytes]
    """By name: the PDF, and the document as JSON. Empty in a dry run."""


def study(file: ReadingsFile, given: Given, lab: Lab | None = None) -> Studied:
    """With a laboratory, also make the papers. Nothing is written or recorded."""
    read = read_study(Source(file.name, file.content), given.characteristic, given.reference)
    analysis = analyse(read, given.tolerance, given.reference)
    view = GaugeView(read, analysis, file.content, Voice(given.lang))
    studied = Studied(view=view, document=view.document(), files={})
    if lab is None:
        return studied

    from qc.report.pdf.gauge import report

    stem = safe_name(f"gauge_{PurePath(file.name).stem}_{given.characteristic}")
    files = {f"{stem}.pdf": report(view, lab), f"{stem}.json": json_bytes(studied.document)}
    return replace(studied, files=files)
