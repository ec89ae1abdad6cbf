"""The lot in a few rows: each characteristic's limits, its extremes and its failures."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from qc.core.arrays import Codes, Floats
from qc.core.numbers import decimals_of, decimals_to_tell
from qc.plan import Characteristic
from qc.report import limits
from qc.result import FAIL, INCOMPLETE, INFO, NONE, PASS, WORDS, Measured, Position, Result
from qc.wording import Message, Voice


@dataclass(frozen=True)
class Row:
    size: Characteristic
    values: Floats
    """Every reading, or each part's value where that is worked out."""
    deciding: Floats
    outside: np.ndarray
    """Which of `deciding` fail."""
    verdicts: Codes
    note: Message | None = None
    overruled: int = 0
    """The parts on which it fails without counting."""
    element: bool = False
    lacking: bool = False
    """It is required, and some part lacks it."""

    @property
    def word(self) -> str:
        worst = max(int(self.verdicts.max()), INCOMPLETE * self.lacking)
        return "overruled" if self.overruled and worst <= PASS else WORDS[worst] or "incomplete"

    def cells(self, voice: Voice) -> list[str]:
        """Lower, upper, smallest, largest, parts, failed, result."""
        size, places = self.size, decimals(self.size, self.values)
        ends = (float(self.values.min()), float(self.values.max())) if len(self.values) else (None, None)
        places = max(
            [
                places,
                *(decimals_to_tell(end, size.lower, size.upper, places) for end in ends if end is not None),
            ]
        )
        failed = int((self.verdicts == FAIL).sum())
        return [
            *(voice.number(value, places) for value in (size.lower, size.upper, *ends)),
            str(int((self.verdicts != NONE).sum())),
            f"{failed} (+{self.overruled})" if self.overruled else str(failed),
            voice(f"verdict.{self.word}"),
        ]


def decimals(size: Characteristic, values: Floats) -> int:
    """As many as the limits and the readings have, up to 0.1 µm."""
    whole = next((n for n in range(4) if np.abs(np.round(values, n) - values).max(initial=0) < 1e-9), 4)
    return max(
        limits.decimals(size), whole, decimals_of(size.lower, size.upper, most=6) if size.unit == "in" else 0
    )


def rows(result: Result) -> list[Row]:
    """A pattern's hole diameters share a row, and so does each kind of its element sizes."""
    taken = {t.name: t.values[np.isfinite(t.values)] for t in result.taken}
    owner = {size.name: pattern.name for pattern in result.plan.patterns for size in pattern.diameters}
    plain = {m.name: _plain(m, taken) for m in result.measured if not m.pattern}
    found = [row for name, row in plain.items() if name not in owner]
    for position in result.positions:
        name = position.pattern.name
        found += _pooled((row for own, row in plain.items() if owner.get(own) == name), f"{name}.*.diameter")
        found.append(_position(position))
        found += _elements([m for m in result.measured if m.pattern == name], position)
    return [replace(row, lacking=True) if row.size.name in result.missing else row for row in found]


def _plain(measured: Measured, taken: dict[str, Floats]) -> Row:
    there = np.isfinite(measured.value)
    as_read = measured.size.kind in ("size", "magnitude") and measured.name in taken
    note = (
        Message("label.with_bonus")
        if measured.bonus is not None and np.nan_to_num(measured.bonus).any()
        else None
    )
    deciding = measured.value[there]
    return Row(
        measured.size,
        taken[measured.name] if as_read else deciding,
        deciding,
        measured.failed[there],
        measured.verdict,
        note,
    )


def _pooled(candidates: Iterable[Row], name: str) -> Iterator[Row]:
    alike: dict[tuple[float | None, float | None], list[Row]] = {}
    for row in candidates:
        alike.setdefault((row.size.lower, row.size.upper), []).append(row)
    for group in alike.values():
        yield replace(
            group[0],
            size=replace(group[0].size, name=name) if len(group) > 1 else group[0].size,
            values=np.concatenate([row.values for row in group]),
            deciding=np.concatenate([row.deciding for row in group]),
            outside=np.concatenate([row.outside for row in group]),
            verdicts=np.max([row.verdicts for row in group], axis=0),
            overruled=0,
        )


def _position(position: Position) -> Row:
    pattern, there = position.pattern, np.isfinite(position.margin)
    size = Characteristic(
        pattern.position,
        pattern.clause,
        pattern.derivation,
        lower=0.0 if there.any() else None,
        basis=pattern.basis,
    )
    verdicts = np.where(position.verdict == INCOMPLETE, NONE, position.verdict).astype(np.int8)
    margins = position.margin[there]
    return Row(
        size,
        margins,
        margins,
        position.computed[there] == FAIL,
        verdicts,
        Message("label.margin_row" if there.any() else "label.delta_row", delta=pattern.delta),
    )


def _elements(measured: list[Measured], position: Position) -> Iterator[Row]:
    """As deviations from the true size, so that all sizes of a kind fit one row."""
    alike: dict[tuple[str, float | None, float | None], list[Measured]] = {}
    for row in measured:
        nominal = row.size.nominal or 0.0
        low, high = (
            None if limit is None else round(limit - nominal, 6) for limit in (row.size.lower, row.size.upper)
        )
        alike.setdefault((row.kind, low, high), []).append(row)
    for (kind, low, high), group in alike.items():
        deviations = np.round([row.value - (0 if row.nominal is None else row.nominal) for row in group], 9)
        each, counts = np.array([row.verdict for row in group]), group[0].counts
        worst, deciding = each.max(axis=0), np.isfinite(deviations) & counts
        name = group[0].name if len(group) == 1 else f"{position.pattern.name}.*.{kind}"
        size = replace(group[0].size, name=name, nominal=None, lower=low, upper=high)
        verdicts = np.where(
            counts | (worst <= INFO), worst, INFO if low is None and high is None else PASS
        ).astype(np.int8)
        note = Message("label.with_bonus" if kind == "position" else "label.deviation_row")
        yield Row(
            size,
            deviations[np.isfinite(deviations)],
            deviations[deciding],
            each[deciding] == FAIL,
            verdicts,
            note,
            int(((worst == FAIL) & ~counts).sum()),
            True,
        )
