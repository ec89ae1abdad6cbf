"""What is said of a crossed study."""

from collections.abc import Iterator

from qc.core.files import Json
from qc.core.numbers import decimals_for
from qc.report.gauge import digits
from qc.studies.gauge import Crossed
from qc.studies.gauge.crossed import FEWEST_CATEGORIES, GOOD_BELOW, POOLING_ALPHA, UNFIT_ABOVE
from qc.wording import Message, Voice

_USUAL_PARTS = 10


class OfCrossed:
    """Its figures, and its sentences in any language."""

    kind = "crossed"

    def __init__(self, study: Crossed) -> None:
        self._study = study
        self._percent = digits.beside_limits(study.deciding_percent, 1, GOOD_BELOW, UNFIT_ABOVE)

    def figures(self) -> Json:
        """Spreads are standard deviations."""
        study, spreads = self._study, self._study.spreads
        return {
            "parts": len(study.parts),
            "operators": len(study.operators),
            "trials": study.trials,
            "repeatability": spreads.repeatability,
            "reproducibility": spreads.reproducibility,
            "operator": spreads.operator,
            "interaction": spreads.interaction,
            "grr": spreads.grr,
            "part_variation": spreads.part,
            "total_variation": spreads.total,
            "percent_study": spreads.percent_study,
            "percent_tolerance": study.share_of_tolerance(spreads.grr),
            "ndc": study.categories,
            "anova": {name: source._asdict() for name, source in study.anova._asdict().items()},
            "interaction_f": study.interaction_ratio,
            "interaction_p": study.interaction_p,
            "alpha": POOLING_ALPHA,
            "pooled": study.is_pooled,
            "percent_study_by_ranges": study.by_ranges.percent_study,
        }

    def design(self) -> Message:
        """How large it is."""
        study = self._study
        return Message(
            "gauge.crossed", parts=len(study.parts), operators=len(study.operators), trials=study.trials
        )

    def headline(self) -> Message:
        """The figures that decide."""
        key = "gauge.of_the_study" if self._study.tolerance is None else "gauge.of_the_tolerance"
        return Message(key, percent=self._percent, ndc=self._study.categories)

    def findings(self) -> Iterator[Message]:
        """Why it has its verdict, and what would mend it."""
        study = self._study
        if study.tolerance is None:
            yield Message("gauge.without_tolerance")
        if study.categories < FEWEST_CATEGORIES:
            yield Message("gauge.few_categories", ndc=study.categories, least=FEWEST_CATEGORIES)
        if study.deciding_percent >= GOOD_BELOW:
            yield self._largest_cause()
        if cells := [Message("gauge.cell", part=part, operator=name) for part, name in study.wide_ranges]:
            yield Message("gauge.wide_ranges", cells=cells)
        if len(study.parts) < _USUAL_PARTS:
            yield Message("gauge.few_parts", n=len(study.parts), usual=_USUAL_PARTS)

    def _largest_cause(self) -> Message:
        study, spreads = self._study, self._study.spreads
        if spreads.repeatability >= spreads.reproducibility:
            return Message("gauge.by_repeatability")
        if spreads.interaction > spreads.operator:
            return Message("gauge.by_interaction")
        means = study.readings.mean(axis=(0, 2))
        amount = float(means.max() - means.min())
        return Message(
            "gauge.by_operators",
            high=study.operators[int(means.argmax())],
            low=study.operators[int(means.argmin())],
            amount=round(amount, decimals_for(amount, 2)),
        )

    def table(self, voice: Voice) -> list[list[str]]:
        """Each source of variation, under a row of headings."""
        study, spreads = self._study, self._study.spreads
        stdevs = {"repeatability": spreads.repeatability, "reproducibility": spreads.reproducibility}
        if not study.is_pooled:
            stdevs |= {"operator": spreads.operator, "interaction": spreads.interaction}
        stdevs |= {"grr": spreads.grr, "part": spreads.part, "total": spreads.total}

        decimals = decimals_for(spreads.grr, 4)
        rows = [[voice(f"gauge_label.{key}") for key in ("source", "stdev", "of_study", "of_tolerance")]]
        for name, stdev in stdevs.items():
            shares = [100 * stdev / spreads.total, study.share_of_tolerance(stdev)]
            row = [voice(f"gauge_source.{name}"), voice.number(stdev, decimals)]
            rows.append(row + [voice.number(share, 1) for share in shares])
        if study.tolerance is None:
            return [row[:-1] for row in rows]
        return rows

    def conventions(self) -> list[Message]:
        """All that another program may do otherwise."""
        study = self._study
        pooling = "gauge.pooled" if study.is_pooled else "gauge.not_pooled"
        return [
            Message("gauge.crossed_method"),
            Message(pooling, p=digits.p_value(study.interaction_p, POOLING_ALPHA), alpha=POOLING_ALPHA),
            Message("gauge.crossed_rule", good=GOOD_BELOW, unfit=UNFIT_ABOVE, least=FEWEST_CATEGORIES),
            Message("gauge.by_ranges", percent=round(study.by_ranges.percent_study, 1)),
        ]
