"""What is said of any gauge study."""

import json
import re
from collections.abc import Iterator
from pathlib import PurePath

import qc
from qc.core.files import Json, sha256
from qc.core.numbers import plain
from qc.core.units import factor
from qc.readings.gauge import Study
from qc.report.gauge import digits
from qc.report.gauge.crossed import OfCrossed
from qc.report.gauge.type1 import OfType1
from qc.report.terminal import columns
from qc.studies.gauge import Crossed, Type1
from qc.studies.gauge.fitness import COARSEST_RESOLUTION
from qc.wording import Message, Voice

FORMAT = 1

_DIGITS_OF_AN_UNCERTAINTY = 2
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")


class GaugeView:
    """`read` is what the file holds, `content` its bytes, and `analysis` what follows from it."""

    def __init__(self, read: Study, analysis: Crossed | Type1, content: bytes, voice: Voice) -> None:
        self.read, self.analysis, self.voice = read, analysis, voice
        self.own = OfCrossed(analysis) if isinstance(analysis, Crossed) else OfType1(analysis)
        self.file, self.sha256 = PurePath(read.origin.file).name, sha256(content)

    def document(self) -> Json:
        """The JSON. Its figures are in the unit of the readings."""
        analysis = self.analysis
        return {
            "format": FORMAT,
            "study": self.own.kind,
            "verdict": analysis.verdict.value,
            "findings": self.findings(),
            "warnings": self.warnings(),
            "characteristic": self.read.characteristic or None,
            "unit": self.read.unit or None,
            "tolerance": analysis.tolerance,
            "resolution": analysis.resolution,
            **self.own.figures(),
            "uncertainty": analysis.uncertainty,
            "uncertainty_line": self.uncertainty_lines()[-1],
            "uncertainty_note": self.uncertainty_note(),
            "conventions": self.conventions(),
            "input": {"name": self.file, "sha256": self.sha256},
            "lang": self.voice.lang,
            "version": qc.__version__,
        }

    def as_text(self) -> Iterator[str]:
        """What `qc gauge` prints."""
        voice, table = self.voice, self.own.table(self.voice)
        yield f"{self.verdict()}: {voice(self.own.headline())}"
        yield from (f"  - {finding}" for finding in self.findings())
        yield ""
        yield from columns([[f"{label}:", text] for label, text in self.facts()], "ll")
        yield ""
        yield from columns(table, "l" + "r" * (len(table[0]) - 1))
        yield from ("", f"{voice('gauge_label.conventions')}:")
        yield from (f"  - {convention}" for convention in self.conventions())
        yield from ("", self.uncertainty_note(), "", *self.uncertainty_lines())

    def verdict(self) -> str:
        """Its word."""
        return self.voice(f"gauge_verdict.{self.analysis.verdict}")

    def facts(self) -> list[tuple[str, str]]:
        """Labels, each with its text."""
        voice, read, analysis = self.voice, self.read, self.analysis
        facts = {
            "study": voice(self.own.design()),
            "characteristic": read.characteristic,
            "gauge": read.gauge,
            "operators": ", ".join(dict.fromkeys(reading.operator for reading in read.readings)),
            "tolerance": self._amount(analysis.tolerance),
            "resolution": self._amount(analysis.resolution),
        }
        return [(voice(f"gauge_label.{key}"), text) for key, text in facts.items() if text]

    def findings(self) -> list[str]:
        """Why the gauge has its verdict."""
        findings = list(self.own.findings())
        if self.analysis.is_too_coarse:
            step = self._amount(self.analysis.resolution)
            findings.insert(0, Message("gauge.coarse", step=step, most=100 * COARSEST_RESOLUTION))
        return list(map(self.voice, findings))

    def warnings(self) -> list[str]:
        """On how the file was read."""
        read, analysis = self.read, self.analysis
        warnings = list(read.warnings)
        if read.is_guessed and isinstance(analysis, Crossed):
            warnings.append(Message("gauge.guessed", parts=len(analysis.parts), trials=analysis.trials))
        if read.passed_over:
            warnings.append(Message("gauge.passed_over", labels=read.passed_over))
        if read.unread_tolerances and analysis.tolerance is None:
            warnings.append(Message("gauge_file.tolerance_unread", texts=read.unread_tolerances))
        if read.tolerance not in (None, analysis.tolerance):
            warnings.append(Message("gauge.other_tolerance", stated=read.tolerance, used=analysis.tolerance))
        if isinstance(analysis, Type1) and read.reference not in (None, analysis.reference):
            warnings.append(Message("gauge.other_reference", stated=read.reference, used=analysis.reference))
        return list(map(self.voice, warnings))

    def conventions(self) -> list[str]:
        """All that another program may do otherwise."""
        return list(map(self.voice, self.own.conventions()))

    def uncertainty_lines(self) -> list[str]:
        """As a spec takes them. It has lengths in millimetres."""
        name = self.read.characteristic or self.voice("gauge_label.any_name")
        if not _BARE_KEY.fullmatch(name):
            name = json.dumps(name, ensure_ascii=False)
        to_mm = factor(self.read.unit, "mm")
        uncertainty = digits.rounded_up(self.analysis.uncertainty * (to_mm or 1), _DIGITS_OF_AN_UNCERTAINTY)
        line = f"{name} = {plain(uncertainty)}"
        if self.read.unit:
            line += f"  # {'mm' if to_mm else self.read.unit}"
        return ["[uncertainty]", line]

    def uncertainty_note(self) -> str:
        """What the uncertainty is made of, and what it leaves out."""
        return self.voice(f"gauge.{self.own.kind}_uncertainty")

    def _amount(self, value: float | None) -> str:
        if value is None:
            return self.voice("label.not_given")
        return f"{self.voice.number(value)} {self.voice.unit(self.read.unit)}".rstrip()
