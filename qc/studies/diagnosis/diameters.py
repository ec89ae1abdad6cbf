"""One tool drills all holes of a pattern, so a fault that their diameters share is told once."""

from dataclasses import replace

import numpy as np

from qc.plan import Pattern
from qc.studies.diagnosis.fault import Cause, Fault, shown
from qc.wording import Message


def joined(pattern: Pattern, faults: list[Fault], ids: list[str]) -> list[Fault]:
    """These faults of its diameters, with those as one that read alike on several holes."""
    alike: dict[str, list[Fault]] = {}
    for fault in faults:
        alike.setdefault(fault.statement.key, []).append(fault)
    told: list[Fault] = []
    for group in alike.values():
        is_shared = len(group) > 1 and 2 * len(group) > len(pattern.diameters)
        told += [_as_one(f"{pattern.name}.*.diameter", group, ids)] if is_shared else group
    return told


def _as_one(name: str, group: list[Fault], ids: list[str]) -> Fault:
    first = group[0]
    ((key, _),) = first.figures.items()
    figures = [fault.figures[key] for fault in group]
    if first.cause is Cause.STRAY:
        strays = {part for parts in figures if isinstance(parts, list) for part in parts}
        parts = [part for part in ids if part in strays]
        statement = Message(first.statement.key, name=name, parts=parts, n=len(parts))
        return replace(first, name=name, figures={key: parts}, statement=statement)

    amount = float(np.mean(np.array(figures, float)))
    statement = Message(
        first.statement.key, **{**first.statement.values, "name": name, "amount": shown(amount)}
    )
    share = float(np.mean([fault.share for fault in group]))
    fault = replace(first, name=name, figures={key: amount}, statement=statement, share=share)
    gains = [one.gain for one in group if one.gain]
    if not gains:
        return fault
    gain = replace(
        gains[0],
        studied=np.any([one.studied for one in gains], axis=0),
        before=np.all([one.before | ~one.studied for one in gains], axis=0),
        after=np.all([one.after | ~one.studied for one in gains], axis=0),
    )
    return replace(
        fault, gain=replace(gain, before=gain.before & gain.studied, after=gain.after & gain.studied)
    )
