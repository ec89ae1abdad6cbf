"""The crossed study, in which each operator measures each part several times. By analysis of variance."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.stats import f as fisher

from qc.core.arrays import Floats
from qc.core.numbers import NOISE, clean
from qc.studies.control import LIMIT_SIGMAS, d2, d3
from qc.studies.gauge import fitness
from qc.studies.gauge.fitness import COVERAGE_FACTOR, SIGMAS, Fitness

POOLING_ALPHA = 0.05
"""An interaction with a larger p-value is taken for chance, and pooled with the error."""
GOOD_BELOW, UNFIT_ABOVE = 10, 30
"""In per cent (AIAG MSA)."""
FEWEST_CATEGORIES = 5

_CATEGORY_FACTOR = 1.41
"""√2, as AIAG MSA rounds it."""


class Source(NamedTuple):
    """A row of the analysis of variance."""

    freedoms: int
    squares: float

    @property
    def mean_square(self) -> float:
        """Its sum of squares for each degree of freedom."""
        return self.squares / self.freedoms


class Anova(NamedTuple):
    """The full table, before any pooling."""

    part: Source
    operator: Source
    interaction: Source
    error: Source


class Spreads(NamedTuple):
    """Standard deviations."""

    repeatability: float
    operator: float
    interaction: float
    part: float

    @property
    def reproducibility(self) -> float:
        """All that the operators add: by themselves, and with certain parts."""
        return math.hypot(self.operator, self.interaction)

    @property
    def grr(self) -> float:
        """Of the gauge and its operators together."""
        return math.hypot(self.repeatability, self.reproducibility)

    @property
    def total(self) -> float:
        """With the parts' own."""
        return math.hypot(self.grr, self.part)

    @property
    def percent_study(self) -> float:
        """The gauge's share of the total."""
        return 100 * self.grr / self.total


@dataclass(frozen=True, kw_only=True)
class Crossed:
    """A balanced study, some of whose repeated readings differ."""

    parts: tuple[str, ...]
    operators: tuple[str, ...]
    readings: Floats
    """By part, operator and trial."""
    tolerance: float | None

    @property
    def trials(self) -> int:
        """How often each operator measured each part."""
        return int(self.readings.shape[2])

    @cached_property
    def anova(self) -> Anova:
        """Two ways, with their interaction."""
        parts, operators, trials = self.readings.shape
        errors = self.readings - self.readings.mean()
        cells = errors.mean(axis=2)
        of_parts, of_operators = cells.mean(axis=1, keepdims=True), cells.mean(axis=0, keepdims=True)
        return Anova(
            part=Source(parts - 1, operators * trials * _squares(of_parts)),
            operator=Source(operators - 1, parts * trials * _squares(of_operators)),
            interaction=Source(
                (parts - 1) * (operators - 1), trials * _squares(cells - of_parts - of_operators)
            ),
            error=Source(parts * operators * (trials - 1), _squares(errors - cells[:, :, None])),
        )

    @property
    def interaction_ratio(self) -> float:
        """Fisher's F."""
        return self.anova.interaction.mean_square / self.anova.error.mean_square

    @cached_property
    def interaction_p(self) -> float:
        """How often chance alone would give such an interaction."""
        anova = self.anova
        return float(fisher.sf(self.interaction_ratio, anova.interaction.freedoms, anova.error.freedoms))

    @property
    def is_pooled(self) -> bool:
        """Whether the interaction counts as part of the repeatability."""
        return self.interaction_p > POOLING_ALPHA

    @cached_property
    def spreads(self) -> Spreads:
        """A variance that comes out negative is zero."""
        part, operator, interaction, error = self.anova
        if self.is_pooled:
            error = Source(interaction.freedoms + error.freedoms, interaction.squares + error.squares)
            interaction = error
        parts, operators, trials = self.readings.shape
        return Spreads(
            repeatability=math.sqrt(error.mean_square),
            operator=_root((operator.mean_square - interaction.mean_square) / (parts * trials)),
            interaction=_root((interaction.mean_square - error.mean_square) / trials),
            part=_root((part.mean_square - interaction.mean_square) / (operators * trials)),
        )

    @cached_property
    def ranges(self) -> Floats:
        """Of the trials, by part and operator."""
        return np.asarray(np.ptp(self.readings, axis=2))

    @property
    def range_limit(self) -> float:
        """The upper control limit of those ranges."""
        return float(self.ranges.mean()) * (1 + LIMIT_SIGMAS * d3(self.trials) / d2(self.trials))

    @property
    def wide_ranges(self) -> list[tuple[str, str]]:
        """Each part and operator whose trials differ by more than that limit, and by more than one step."""
        is_wide = self.ranges > max(self.range_limit, self.resolution) + NOISE
        return [(self.parts[part], self.operators[operator]) for part, operator in np.argwhere(is_wide)]

    @cached_property
    def by_ranges(self) -> Spreads:
        """By the average and range method of most paper forms, to compare. It sees no interaction."""
        parts, _, trials = self.readings.shape
        repeatability = float(self.ranges.mean()) / d2(trials)
        of_operators = _stdev_by_one_range(self.readings.mean(axis=(0, 2)))
        return Spreads(
            repeatability=repeatability,
            operator=_root(of_operators**2 - repeatability**2 / (parts * trials)),
            interaction=0.0,
            part=_stdev_by_one_range(self.readings.mean(axis=(1, 2))),
        )

    @cached_property
    def resolution(self) -> float:
        """As the readings show it."""
        return fitness.resolution(self.readings)

    def share_of_tolerance(self, stdev: float) -> float | None:
        """In per cent."""
        return None if self.tolerance is None else 100 * SIGMAS * stdev / self.tolerance

    @property
    def deciding_percent(self) -> float:
        """The gauge's share of the tolerance; without one, of the study's variation."""
        percent = self.share_of_tolerance(self.spreads.grr)
        return clean(self.spreads.percent_study if percent is None else percent)

    @property
    def categories(self) -> int:
        """The ndc: how many classes of these parts the gauge tells apart."""
        return math.floor(_CATEGORY_FACTOR * self.spreads.part / self.spreads.grr + NOISE)

    @property
    def is_too_coarse(self) -> bool:
        """Whether its step takes too much of the tolerance."""
        return fitness.is_too_coarse(self.resolution, self.tolerance)

    @property
    def verdict(self) -> Fitness:
        """By its share. A gauge that tells too few categories, or reads too coarsely, is not called good."""
        if self.deciding_percent > UNFIT_ABOVE:
            return Fitness.UNFIT
        if self.deciding_percent >= GOOD_BELOW or self.categories < FEWEST_CATEGORIES or self.is_too_coarse:
            return Fitness.CONDITIONAL
        return Fitness.GOOD

    @property
    def uncertainty(self) -> float:
        """Expanded, after ISO 22514-7, of what this study can show."""
        repeatability = max(self.spreads.repeatability, fitness.of_rounding(self.resolution))
        return COVERAGE_FACTOR * math.hypot(repeatability, self.spreads.reproducibility)


def _squares(values: Floats) -> float:
    return float((values**2).sum())


def _root(variance: float) -> float:
    return math.sqrt(max(variance, 0.0))


def _stdev_by_one_range(means: Floats) -> float:
    return float(np.ptp(means)) / math.hypot(d2(len(means)), d3(len(means)))
