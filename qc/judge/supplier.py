"""The supplier check: a file's own limits and verdicts against the spec's, and against each other."""

from collections.abc import Iterator, Mapping

import numpy as np

from qc.core.arrays import Bools, Codes
from qc.core.numbers import NOISE
from qc.core.place import Place
from qc.judge import limits
from qc.judge.matching import Gathered, Matched
from qc.plan import Characteristic
from qc.readings.table import GO, NO_GO, Series, Table
from qc.result import FAIL, Finding, Measured, Position
from qc.wording import Message


class SupplierCheck:
    def __init__(self, table: Table, matched: Matched, measured: Mapping[str, Measured]) -> None:
        self.table, self.matched, self.measured, self.ids = table, matched, measured, table.ids

    def unexplained_fails(self) -> Bools:
        """Parts that a file fails as a whole, without a reading that shows why."""
        failed = np.zeros(len(self.ids), bool)
        failed[[part for part, (claim, _) in self.table.part_claims.items() if claim == NO_GO]] = True
        for gathered in self.matched.by_name.values() if failed.any() else ():
            for series in gathered.series:
                marked = False if series.claims is None else series.claims == NO_GO
                failed[
                    series.parts[(marked | self._beyond_own(gathered, series)) & np.isfinite(series.values)]
                ] = False
                if series.words is not None:
                    failed[series.parts[series.words == NO_GO]] = False
        return failed

    def failing(self) -> dict[str, Bools]:
        """For each characteristic, the parts that fail it: by our limits, or by the file's own."""
        found = {name: row.verdict == FAIL for name, row in self.measured.items()}
        for name, gathered in self.matched.by_name.items():
            parts = found.setdefault(name, np.zeros(len(self.ids), bool))
            for series in gathered.series:
                if series.stated.limited and _overlap(series, gathered.target.size):
                    is_beyond = self._beyond_own(gathered, series)
                    if series.claims is not None:  # what the file passes explains no fail of its own
                        is_beyond &= series.claims != GO
                    parts[series.parts[is_beyond]] = True
        return found

    def findings(self, positions: list[Position], verdicts: Codes) -> list[Finding]:
        found = [finding for gathered in self.matched.by_name.values() for finding in self._of_name(gathered)]
        found += [finding for position in positions for finding in self._of_position(position)]
        named = {
            part
            for finding in found
            if finding.kind in ("false_pass", "contradicted_pass")
            for part in finding.parts
        }
        passed = [
            (self.ids[part], place)
            for part, (claim, place) in self.table.part_claims.items()
            if claim == GO and verdicts[part] == FAIL and self.ids[part] not in named
        ]
        if passed:
            parts = tuple(part for part, _ in passed)
            found.append(
                Finding(
                    "false_pass",
                    "",
                    parts,
                    passed[0][1],
                    Message("finding.part_passed", parts=parts, n=len(parts)),
                )
            )
        return found

    def _of_name(self, gathered: Gathered) -> Iterator[Finding]:
        name, measured = gathered.target.name, self.measured.get(gathered.target.name)
        own = measured.size if measured else gathered.target.size
        if own is not None and own.basis != "file":
            by_limits = {series.stated: series for series in reversed(gathered.series) if len(series.parts)}
            for series in by_limits.values():
                yield from _wider(series, own)
        if all(series.claims is None for series in gathered.series):
            return
        claims = np.concatenate(
            [np.zeros(len(s.parts), np.int8) if s.claims is None else s.claims for s in gathered.series]
        )
        beyond = np.concatenate([self._beyond_own(gathered, series) for series in gathered.series])
        limited = gathered.each([series.stated.limited for series in gathered.series]) > 0
        wrong = np.zeros(len(claims), bool)
        if measured is not None and measured.size.basis != "file":
            outside = (
                limits.room(gathered.values, measured.lower[gathered.parts], measured.upper[gathered.parts])
                < -NOISE
            )
            wrong = measured.failed[gathered.parts] & (outside | (gathered.words == NO_GO))
        # One verdict may be written on several values, so a FAIL is contradicted only if all are inside.
        all_inside = ~np.isin(gathered.parts, gathered.parts[beyond])
        for kind, which in (
            ("false_pass", (claims == GO) & wrong),
            ("contradicted_pass", (claims == GO) & beyond),
            ("contradicted_fail", (claims == NO_GO) & limited & all_inside & np.isfinite(gathered.values)),
        ):
            if which.any():
                first = int(which.argmax())
                parts = tuple(self.ids[part] for part in np.unique(gathered.parts[which]))
                message = Message(
                    f"finding.{kind}",
                    name=name,
                    parts=parts,
                    n=len(parts),
                    value=float(gathered.values[first]),
                )
                yield Finding(kind, name, parts, gathered.place(first), message)  # type: ignore[arg-type]

    def _beyond_own(self, gathered: Gathered, series: Series) -> Bools:
        """Outside the file's own limits, with the bonus that the file or the spec grants."""
        measured = self.measured.get(gathered.target.name)
        bonus = np.zeros(len(series.parts)) if series.bonus is None else series.bonus
        if measured is not None and measured.bonus is not None and measured.kind in ("", "position"):
            bonus = np.fmax(bonus, measured.bonus[series.parts] * (2 if measured.kind else 1))
        lower, upper = (
            np.full(len(bonus), limit, np.float64) for limit in (series.stated.lower, series.stated.upper)
        )
        found: Bools = limits.room(series.values, lower, upper + bonus) < -NOISE
        return found

    def _of_position(self, position: Position) -> Iterator[Finding]:
        """A pattern that fails, though the file passes every size of it."""
        said = {claim: np.zeros(len(self.ids), bool) for claim in (GO, NO_GO)}
        place = Place("")
        for gathered in self.matched.by_name.values():
            for series in gathered.series if gathered.target.pattern is position.pattern else ():
                for claim, parts in said.items() if series.claims is not None and len(series.parts) else ():
                    parts[series.parts[series.claims == claim]] = True
                    place = place if place.file else series.origin
        passed = np.flatnonzero(said[GO] & ~said[NO_GO] & (position.complex == FAIL))
        if len(passed):
            name, ids = position.pattern.position, tuple(self.ids[part] for part in passed)
            yield Finding(
                "false_pass",
                name,
                ids,
                place,
                Message("finding.position_passed", name=name, parts=ids, n=len(ids)),
            )


def _overlap(series: Series, size: Characteristic | None) -> bool:
    """A file's limits that lie wholly apart from the spec's are not tighter, but probably misread."""
    if size is None:
        return True
    lowers = [limit for limit in (series.stated.lower, size.lower) if limit is not None]
    uppers = [limit for limit in (series.stated.upper, size.upper) if limit is not None]
    return max(lowers, default=-np.inf) <= min(uppers, default=np.inf)


def _wider(series: Series, own: Characteristic) -> Iterator[Finding]:
    stated = series.stated
    for side, given, ours, outward in (
        ("lower", stated.lower, own.lower, -1),
        ("upper", stated.upper, own.upper, 1),
    ):
        if not stated.limited or ours is None or (side == "lower" and given is None and own.lower_is_natural):
            continue
        if given is None or (given - ours) * outward > NOISE:
            key = "finding.wider_limit" if given is not None else "finding.missing_limit"
            message = Message(
                key, name=own.name, side=Message(f"finding.{side}"), given=given, ours=ours, clause=own.clause
            )
            yield Finding("wider_limit", own.name, (), series.place(0), message)
