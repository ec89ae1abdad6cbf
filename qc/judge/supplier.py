"""The supplier check: a file's own limits and verdicts against the spec's, and against each other."""

from collections.abc import Iterator, Mapping

import numpy as np

from qc.core.arrays import Bools, Codes, Floats
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.judge.matched import Matched, MatchedReadings, file_bonus, or_zeros
from qc.plan import Characteristic, Pattern
from qc.readings.table import GO, NO_GO, Series, Table
from qc.result import FAIL, Finding, FindingKind, Measured, Position
from qc.wording import Message


class SupplierCheck:
    """Weighs what the files claim. A claim is a file's own PASS or FAIL."""

    def __init__(self, table: Table, matched: Matched, measured: Mapping[str, Measured]) -> None:
        self.table = table
        self.matched = matched
        self.measured = measured
        self.ids = table.ids

    def unexplained_fails(self) -> Bools:
        """Parts that a file fails as a whole, without a reading that shows why."""
        unexplained = np.zeros(len(self.ids), bool)
        for part, (claim, _) in self.table.part_claims.items():
            unexplained[part] = claim == NO_GO
        if not unexplained.any():
            return unexplained
        for name, readings in self.matched.by_name.items():
            for series in readings.series:
                is_bad = (or_zeros(series.claims, series) == NO_GO) | self._beyond_file_limits(name, series)
                shows_why = (is_bad & np.isfinite(series.values)) | (or_zeros(series.words, series) == NO_GO)
                unexplained[series.parts[shows_why]] = False
        return unexplained

    def failing(self) -> dict[str, Bools]:
        """For each characteristic, the parts that fail it: by our limits, or by the file's own."""
        failing = {name: row.verdict == FAIL for name, row in self.measured.items()}
        for name, readings in self.matched.by_name.items():
            parts = failing.setdefault(name, np.zeros(len(self.ids), bool))
            for series in readings.series:
                if series.stated.limited and _limits_overlap(series, readings.target.size):
                    is_passed = or_zeros(series.claims, series) == GO  # and so explains no fail of the file's
                    parts[series.parts[self._beyond_file_limits(name, series) & ~is_passed]] = True
        return failing

    def findings(self, positions: list[Position], verdicts: Codes) -> list[Finding]:
        """Each place where a file departs from the spec, or from itself."""
        findings: list[Finding] = []
        for readings in self.matched.by_name.values():
            findings += self._of_limits(readings)
            findings += self._of_claims(readings)
        for position in positions:
            findings += self._of_position(position)
        return [*findings, *self._of_whole_parts(verdicts, findings)]

    def _of_limits(self, readings: MatchedReadings) -> Iterator[Finding]:
        """Each set of limits once, where it first stands."""
        row = self.measured.get(readings.target.name)
        size = row.size if row else readings.target.size
        if size is None or size.basis == "file":
            return
        by_limits = {series.stated: series for series in reversed(readings.series) if len(series.parts)}
        for stated, series in by_limits.items():
            if stated.limited:
                yield from _wider_limits(series, size)

    def _of_claims(self, readings: MatchedReadings) -> Iterator[Finding]:
        if all(series.claims is None for series in readings.series):
            return
        name = readings.target.name
        claims = np.concatenate([or_zeros(series.claims, series) for series in readings.series])
        beyond = np.concatenate([self._beyond_file_limits(name, series) for series in readings.series])
        limited = readings.per_reading([series.stated.limited for series in readings.series]) > 0
        # One verdict may be written on several values, so a FAIL is contradicted only if all are inside.
        all_inside = limited & np.isfinite(readings.values) & ~np.isin(readings.parts, readings.parts[beyond])
        yield from self._finding("false_pass", readings, (claims == GO) & self._fails_spec(readings))
        yield from self._finding("contradicted_pass", readings, (claims == GO) & beyond)
        yield from self._finding("contradicted_fail", readings, (claims == NO_GO) & all_inside)

    def _fails_spec(self, readings: MatchedReadings) -> Bools:
        row, parts = self.measured.get(readings.target.name), readings.parts
        if row is None or row.size.basis == "file":
            return np.zeros(len(parts), bool)
        outside = limits.room(readings.values, row.lower[parts], row.upper[parts]) < -NOISE
        return np.asarray(row.failed[parts] & (outside | (readings.words == NO_GO)))

    def _finding(self, kind: FindingKind, readings: MatchedReadings, which: Bools) -> Iterator[Finding]:
        if not which.any():
            return
        name, first = readings.target.name, int(which.argmax())
        parts = tuple(self.ids[part] for part in np.unique(readings.parts[which]))
        value = _value_of_all(readings.values[which])
        message = Message(f"finding.{kind}", name=name, parts=parts, n=len(parts), value=value)
        yield Finding(kind=kind, name=name, parts=parts, place=readings.place(first), message=message)

    def _beyond_file_limits(self, name: str, series: Series) -> Bools:
        """Outside the file's own limits, with the bonus that the file or the spec grants."""
        bonus = file_bonus(series)
        row = self.measured.get(name)
        if row is not None and row.bonus is not None:
            if not row.kind:
                bonus = np.fmax(bonus, row.bonus[series.parts])
            elif row.kind == "position":  # a diameter, where a hole's bonus is a radius
                bonus = np.fmax(bonus, 2 * row.bonus[series.parts])
        lower = limits.repeated(series.stated.lower, len(bonus))
        upper = limits.repeated(series.stated.upper, len(bonus))
        return np.asarray(limits.room(series.values, lower, upper + bonus) < -NOISE)

    def _of_position(self, position: Position) -> Iterator[Finding]:
        """A pattern that fails, though the file passes every size of it."""
        claiming = list(self._series_with_claims(position.pattern))
        passed = np.zeros(len(self.ids), bool)
        for series in claiming:
            passed[series.parts[series.claims == GO]] = True
        for series in claiming:
            passed[series.parts[series.claims == NO_GO]] = False
        parts = tuple(self.ids[part] for part in np.flatnonzero(passed & (position.complex == FAIL)))
        if parts:
            name = position.pattern.position
            message = Message("finding.position_passed", name=name, parts=parts, n=len(parts))
            yield Finding(
                kind="false_pass", name=name, parts=parts, place=claiming[0].origin, message=message
            )

    def _series_with_claims(self, pattern: Pattern) -> Iterator[Series]:
        for readings in self.matched.by_name.values():
            if readings.target.pattern is pattern:
                yield from (one for one in readings.series if one.claims is not None and len(one.parts))

    def _of_whole_parts(self, verdicts: Codes, earlier: list[Finding]) -> Iterator[Finding]:
        """Parts that fail though the file passes them, unless an earlier finding says so."""
        told: set[str] = set()
        for finding in earlier:
            if finding.kind in ("false_pass", "contradicted_pass"):
                told.update(finding.parts)
        places = {}
        for part, (claim, place) in self.table.part_claims.items():
            if claim == GO and verdicts[part] == FAIL and self.ids[part] not in told:
                places[part] = place
        if places:
            parts = tuple(self.ids[part] for part in places)
            message = Message("finding.part_passed", parts=parts, n=len(parts))
            yield Finding(
                kind="false_pass", name="", parts=parts, place=next(iter(places.values())), message=message
            )


def _value_of_all(values: Floats) -> Message | float:
    """What a sentence can say of all these readings: their one value, or an example."""
    numbers = values[np.isfinite(values)]
    if not len(numbers):
        return Message("finding.a_word")
    if (values == numbers[0]).all():
        return float(numbers[0])
    return Message("finding.such_as", value=float(numbers[0]))


def _limits_overlap(series: Series, size: Characteristic | None) -> bool:
    """A file's limits that lie wholly apart from the spec's are not tighter, but probably misread."""
    if size is None:
        return True
    lowers = [limit for limit in (series.stated.lower, size.lower) if limit is not None]
    uppers = [limit for limit in (series.stated.upper, size.upper) if limit is not None]
    return max(lowers, default=-np.inf) <= min(uppers, default=np.inf)


def _wider_limits(series: Series, size: Characteristic) -> Iterator[Finding]:
    """A limit that is left out is wider too, unless it is a natural zero."""
    lower, upper = series.stated.lower, series.stated.upper
    if size.lower is not None:
        is_left_out = lower is None and not size.lower_is_natural
        if is_left_out or (lower is not None and size.lower - lower > NOISE):
            yield _wider_limit(series, size, Message("finding.lower"), given=lower, ours=size.lower)
    if size.upper is not None and (upper is None or upper - size.upper > NOISE):
        yield _wider_limit(series, size, Message("finding.upper"), given=upper, ours=size.upper)


def _wider_limit(
    series: Series, size: Characteristic, side: Message, *, given: float | None, ours: float
) -> Finding:
    key = "finding.missing_limit" if given is None else "finding.wider_limit"
    message = Message(key, name=size.name, side=side, given=given, ours=ours, clause=size.clause)
    return Finding(kind="wider_limit", name=size.name, parts=(), place=series.place(0), message=message)
