"""One tool drills all holes of a pattern, so a fault that their diameters share is told once."""

from dataclasses import replace

import numpy as np

from qc.plan import Pattern
from qc.studies.diagnosis.fault import Cause, Fault, Gain, of_strays, shown
from qc.wording import Message


def joined(pattern: Pattern, faults: list[Fault], ids: list[str]) -> list[Fault]:
    """These faults of its diameters, with those as one that read alike on several holes."""
    alike: dict[str, list[Fault]] = {}
    for fault in faults:
        alike.setdefault(fault.statement.key, []).append(fault)
    told: list[Fault] = []
    for group in alike.values():
        is_shared = len(group) > 1 and 2 * len(group) > len(pattern.diameters)
        if is_shared:
            told.append(_as_one(pattern.any_diameter, group, ids))
        else:
            told += group
    return told


def _as_one(name: str, group: list[Fault], ids: list[str]) -> Fault:
    first = group[0]
    ((key, _),) = first.figures.items()
    figures = [fault.figures[key] for fault in group]
    if first.cause is Cause.STRAY:
        strays = {part for parts in figures if isinstance(parts, list) for part in parts}
        return of_strays(name, [part for part in ids if part in strays], told_as=name)

    amount = float(np.mean(np.array(figures, float)))
    statement = Message(
        first.statement.key, **{**first.statement.values, "name": name, "amount": shown(amount)}
    )
    share = float(np.mean([fault.share for fault in group]))
    gain = _on_every_hole([fault.gain for fault in group if fault.gain])
    return replace(first, name=name, figures={key: amount}, statement=statement, share=share, gain=gain)


def _on_every_hole(gains: list[Gain]) -> Gain | None:
    """A part passes if each of its holes does that was studied."""
    if not gains:
        return None
    studied = np.any([gain.studied for gain in gains], axis=0)
    before = np.all([gain.before | ~gain.studied for gain in gains], axis=0)
    after = np.all([gain.after | ~gain.studied for gain in gains], axis=0)
    return replace(gains[0], studied=studied, before=before & studied, after=after & studied)
