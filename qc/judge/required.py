"""What each part lacks of what is required, and what nobody inspected."""

from collections.abc import Iterator, Mapping

import numpy as np

from qc.core.arrays import Bools, chosen
from qc.judge.holes import JudgedPattern, what_to_read
from qc.judge.matched import Matched
from qc.judge.sizes import SizeCheck
from qc.plan import Characteristic, Plan
from qc.result import FAIL, INCOMPLETE, PASS, UNDECIDED, Measured, Position
from qc.wording import Message

_USUAL_SHARE = 0.5
"""Where the file says what is required: what this share of the parts have, each part needs."""


class Completeness:
    """Finds what is required and missing, and says how to get it."""

    def __init__(self, plan: Plan, matched: Matched, sizes: SizeCheck, patterns: list[JudgedPattern]) -> None:
        self.plan = plan
        self.matched = matched
        self.sizes = sizes
        self.ids = sizes.ids
        self.patterns = {judged.position.pattern.name: judged for judged in patterns}
        self.missing: dict[str, Bools] = {}
        """The parts that lack each name; under "*", those that lack everything."""
        self.reasons: list[Message] = []

    def check(self, unjudged: Bools, looked_at: Bools) -> None:
        """Of the `unjudged` parts nothing at all was judged. Those only `looked_at` need nothing more."""
        for name, void in self.sizes.voided.items():
            self._add(name, void, "reason.void")
        for judged in self.patterns.values():
            for doubted, reason in judged.doubts:
                self._note(judged.position.pattern.position, doubted, reason)
        for group, lacking in (*self._required_by_spec(), *self._required_by_file()):
            void = self.sizes.voided.get(group[0], self._no_part())
            self._explain(group, lacking & ~void & ~looked_at)
        self._read_without_limit()
        explained = np.any([*self.missing.values(), self._no_part()], axis=0)
        self._add("*", unjudged & ~explained, "reason.nothing_judged")

    def _read_without_limit(self) -> None:
        """A size that was measured could be bad, so the spec must complete its limit or ignore it."""
        for name, row in self.sizes.measured.items():
            if row.size.wants:
                unjudged = (row.verdict == INCOMPLETE) & np.isfinite(row.value)
                untold = unjudged & ~self.missing.get(name, self._no_part())
                self._add(name, untold, "reason.read_without_limit", wants=row.size.wants)

    def _no_part(self) -> Bools:
        return np.zeros(len(self.ids), bool)

    def _required_by_spec(self) -> Iterator[tuple[tuple[str, ...], Bools]]:
        """Each group of names, and the parts that have none of them."""
        for group in self.plan.required:
            yield group, ~np.any([self._has(name) for name in group], axis=0)

    def _required_by_file(self) -> Iterator[tuple[tuple[str, ...], Bools]]:
        """A spec that requires nothing takes its list from the file: what is usual, or listed for a part."""
        if self.plan.required or not self.plan.required_by_default:
            return
        for name, readings in self.matched.by_name.items():
            if readings.target.size is None or not readings.target.size.limited:
                continue
            row = self.sizes.measured.get(name)
            has = is_judged(row) if row else self._no_part()
            needs = np.full(len(has), has.mean() >= _USUAL_SHARE)
            for series in readings.with_blanks:
                needs[series.parts] = True
            yield (name,), needs & ~has

    def _has(self, name: str) -> Bools:
        if name in self.sizes.measured:
            return is_judged(self.sizes.measured[name])
        size = self.plan.characteristics.get(name)
        if size is None:
            return self._has_of_pattern(name)
        if size.kind == "flag":
            return self._was_read(name)
        return self._no_part()

    def _has_of_pattern(self, name: str) -> Bools:
        """Coordinates stand for any element size, but not for a gauge or a machine's position."""
        judged = self.patterns.get(name.partition(".")[0])
        if judged and name == judged.position.pattern.position:
            return np.asarray(judged.position.verdict != INCOMPLETE)
        has = self._was_read(name)
        if judged and not name.endswith((".gauge", ".position")):
            has |= judged.located.by_coordinates
            for row in judged.measured:
                if row.name == name:
                    has |= is_judged(row)
        return has

    def _was_read(self, name: str) -> Bools:
        was_read = self._no_part()
        if name in self.matched.by_name:
            was_read[self.matched.by_name[name].parts] = True
        return was_read

    def _explain(self, group: tuple[str, ...], lacking: Bools) -> None:
        first = group[0]
        read = next((name for name in group if name in self.sizes.measured), first)
        size = self.plan.characteristics.get(first)
        judged = self.patterns.get(first.removesuffix(".position"))
        if size is None and judged:
            self._explain_position(first, judged, lacking)
        elif size and (wants := _lacking_limit(self.plan.characteristics[read])):
            self._add(read, lacking, "reason.no_limit", wants=wants)
        elif size and size.source and size.kind != "flag":
            self._add(first, lacking, "reason.too_few", source=size.source, count=size.readings)
        else:
            key = "reason.one_of" if len(group) > 1 else "reason.missing"
            self._add(read, lacking, key, names=list(group))

    def _explain_position(self, name: str, judged: JudgedPattern, lacking: Bools) -> None:
        for which, reason in what_to_read(judged, lacking, self.ids):
            self._note(name, which, reason)

    def _add(self, name: str, lacking: Bools, key: str, **values: object) -> None:
        if lacking.any():
            parts = chosen(self.ids, lacking)
            self._note(name, lacking, Message(key, name=name, parts=parts, n=len(parts), **values))

    def _note(self, name: str, lacking: Bools, reason: Message) -> None:
        self.missing[name] = lacking | self.missing.get(name, False)
        self.reasons.append(reason)


def is_judged(row: Measured) -> Bools:
    """The parts on which it was held against a whole limit, or failed."""
    return np.isin(row.verdict, (PASS, UNDECIDED, FAIL))


def _lacking_limit(size: Characteristic) -> Message | str:
    """What the spec must add before this size can pass; empty if nothing."""
    if size.wants:
        return size.wants
    if size.numeric and not size.limited:
        return f"[limits.{size.name}]"
    return ""


def not_inspected(plan: Plan, measured: Mapping[str, Measured], positions: list[Position]) -> list[str]:
    """What the standard or the drawing limits, and no part was checked for."""
    inspected = {name for name, row in measured.items() if is_judged(row).any()}
    if plan.subject and inspected.intersection(plan.subject.interchangeable):
        inspected.update(plan.subject.interchangeable)

    left_out = set(inspected)
    of_patterns: list[str] = []
    for position in positions:
        left_out.update(size.name for size in position.pattern.diameters)
        of_patterns += _not_inspected_of_pattern(position, inspected)
    sizes = [name for name in _to_inspect(plan) if name not in left_out]
    return sizes + of_patterns


def _to_inspect(plan: Plan) -> Iterator[str]:
    for name, size in plan.characteristics.items():
        if size.kind == "range_of_means" and not plan.requires(name):
            continue
        if size.limited or size.wants or size.kind in ("attribute", "range"):
            yield name


def _not_inspected_of_pattern(position: Position, inspected: set[str]) -> Iterator[str]:
    pattern = position.pattern
    unsized = [size.name for size in pattern.diameters if size.name not in inspected]
    if len(unsized) == len(pattern.diameters):
        yield pattern.any_diameter
    else:
        yield from unsized
    if (position.verdict == INCOMPLETE).all():
        yield pattern.position
