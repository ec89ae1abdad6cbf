"""What is said of a type 1 study."""

from collections.abc import Iterator

from qc.core.files import Json
from qc.core.numbers import decimals_for
from qc.report.gauge import digits
from qc.studies.gauge import Type1
from qc.studies.gauge.type1 import BIAS_ALPHA, LEAST_INDEX
from qc.wording import Message, Voice

_ROUGH_BELOW, _USUAL_READINGS = 25, 50


class OfType1:
    """Its figures, and its sentences in any language."""

    kind = "type1"

    def __init__(self, study: Type1) -> None:
        self._study = study
        self._cg = digits.beside_limits(study.cg, 2, LEAST_INDEX)
        self._cgk = digits.beside_limits(study.cgk, 2, LEAST_INDEX)
        self._decimals = decimals_for(study.stdev, 3)

    def figures(self) -> Json:
        """The repeatability is the readings' standard deviation."""
        study = self._study
        return {
            "n": len(study.readings),
            "reference": study.reference,
            "mean": study.mean,
            "repeatability": study.stdev,
            "bias": study.bias,
            "bias_p": study.bias_p,
            "cg": study.cg,
            "cgk": study.cgk,
        }

    def design(self) -> Message:
        """How large it is."""
        return Message("gauge.type1", n=len(self._study.readings))

    def headline(self) -> Message:
        """The figures that decide."""
        return Message("gauge.indices", cg=self._cg, cgk=self._cgk, least=LEAST_INDEX)

    def findings(self) -> Iterator[Message]:
        """Why it has its verdict, and what would mend it."""
        study = self._study
        p, amount = digits.p_value(study.bias_p, BIAS_ALPHA), round(abs(study.bias), self._decimals)
        if study.cg < LEAST_INDEX:
            yield Message("gauge.scatters")
        if study.bias_p <= BIAS_ALPHA:
            yield Message("gauge.reads_high" if study.bias > 0 else "gauge.reads_low", amount=amount, p=p)
        else:
            yield Message("gauge.no_bias", p=p)
        if study.cgk < LEAST_INDEX <= study.cg:
            yield Message("gauge.adjust")
        if len(study.readings) < _ROUGH_BELOW:
            yield Message("gauge.few_readings", n=len(study.readings), usual=_USUAL_READINGS)

    def table(self, voice: Voice) -> list[list[str]]:
        """Each figure, under a row of headings."""
        study = self._study
        figures = {
            "reference": voice.number(study.reference),
            "mean": voice.number(study.mean, self._decimals),
            "bias": voice.number(study.bias, self._decimals),
            "stdev": voice.number(study.stdev, self._decimals),
        }
        rows = [[voice("gauge_label.figure"), voice("label.value")]]
        rows += [[voice(f"gauge_label.{key}"), text] for key, text in figures.items()]
        return [*rows, ["Cg", self._cg.worded(voice)], ["Cgk", self._cgk.worded(voice)]]

    def conventions(self) -> list[Message]:
        """All that another program may do otherwise."""
        return [Message("gauge.type1_method"), Message("gauge.type1_rule", least=LEAST_INDEX)]
