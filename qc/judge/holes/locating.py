"""Where each part's holes are: from coordinates, a machine's positions, or else distances."""

from dataclasses import dataclass, replace

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Points
from qc.judge.holes import computed, corroboration, numbering
from qc.judge.holes.distances import Distances, distances_of
from qc.judge.holes.hole_readings import HoleReadings, readings_of_holes
from qc.judge.holes.network import Network
from qc.judge.holes.rebuilding import Rebuilt, nothing_rebuilt, rebuild
from qc.judge.matched import Matched
from qc.plan import Pattern, Plan
from qc.result import ComputedFrom, Measured


@dataclass(frozen=True, kw_only=True)
class Located:
    """The gauge's margin on each part, and the parts whose readings give none that can be trusted."""

    holes: HoleReadings
    computed_from: Codes
    margin: Floats
    points: Points
    offsets: Points
    positions: list[Measured]
    """A machine's own true positions."""
    distances: Distances | None
    """None where distances cannot locate these holes."""
    rebuilt: Rebuilt
    misnumbered: dict[numbering.Order, Bools]
    has_misnumbered_coordinates: Bools
    conflicts: dict[str, Bools]
    """The parts whose rebuilt holes another reading speaks against, by that reading."""

    @property
    def in_conflict(self) -> Bools:
        """The parts that their distances cannot pass, since another reading speaks against them."""
        return _any_of(list(self.conflicts.values()), len(self.margin))

    @property
    def by_coordinates(self) -> Bools:
        """The parts that have every hole's coordinates."""
        return np.asarray(self.computed_from == ComputedFrom.COORDINATES)

    @property
    def doubted(self) -> Bools:
        """The parts that were numbered in another order, or whose distances contradict each other."""
        return _any_of([*self.misnumbered.values(), *self.rebuilt.slips.values()], len(self.margin))


def locate(plan: Plan, pattern: Pattern, matched: Matched, count: int) -> Located:
    """Each source serves the parts that the ones before it left without a margin."""
    holes = readings_of_holes(pattern, matched, count)
    fitted = computed.fitted_gauge(pattern, holes, holes.runs[holes.whole], holes.points[holes.whole])
    has_coordinates = ~np.isnan(fitted.margin)
    misnumbered = numbering.by_coordinates(pattern, holes, fitted.margin)
    wrong_coordinates = _any_of(list(misnumbered.values()), count)
    wrong_runs = wrong_coordinates[holes.runs]
    holes.x[wrong_runs] = holes.y[wrong_runs] = np.nan  # so that no element size is derived from them

    positions, reported_margin = computed.true_positions(plan, pattern, holes)
    has_positions = ~has_coordinates & ~np.isnan(reported_margin)

    by_sizes = ~has_coordinates & ~has_positions
    for order, parts in numbering.by_sizes(pattern, holes, by_sizes).items():
        misnumbered[order] = parts | misnumbered.get(order, False)
        by_sizes &= ~parts
    distances, rebuilt = None, nothing_rebuilt(holes.bonus)
    if Network.suits(pattern):
        distances = distances_of(holes, Network(pattern))
        rebuilt = rebuild(pattern, distances, holes.bonus, by_sizes)
    refitted = computed.fitted_gauge(
        pattern, holes, np.flatnonzero(rebuilt.parts), rebuilt.points[rebuilt.parts]
    )

    by_coordinates = has_coordinates & ~wrong_coordinates
    sources = [by_coordinates, has_positions, rebuilt.parts]
    kinds = [ComputedFrom.COORDINATES, ComputedFrom.POSITIONS, ComputedFrom.DISTANCES]
    holes = replace(holes, rebuilt=rebuilt.points)
    return Located(
        holes=holes,
        computed_from=np.select(sources, kinds, ComputedFrom.NOTHING).astype(np.int8),
        margin=np.select(sources, [fitted.margin, reported_margin, refitted.margin], np.nan),
        points=np.where(by_coordinates[:, None], fitted.points, refitted.points),
        offsets=np.where(by_coordinates[:, None], fitted.offsets, refitted.offsets),
        positions=positions,
        distances=distances,
        rebuilt=rebuilt,
        misnumbered=misnumbered,
        has_misnumbered_coordinates=wrong_coordinates,
        conflicts=corroboration.conflicts(pattern, holes),
    )


def _any_of(groups: list[Bools], count: int) -> Bools:
    return np.asarray(np.any([*groups, np.zeros(count, bool)], axis=0))
