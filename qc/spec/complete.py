"""`[inspection] complete`: all that the standards ask for, on the parts on which they ask for it."""

from dataclasses import replace

from qc.plan import Characteristic, Plan, Quota, Subject
from qc.plan.names import Names
from qc.spec.subject import with_alternatives
from qc.wording import Message

Group = tuple[str, ...]


def with_every_check(plan: Plan) -> Plan:
    """With the checks that were no part of the plan for want of a key, so that the key is asked for."""
    if plan.subject is None:
        return plan
    woken = {
        size.name: size
        for size in plan.subject.dormant
        if size.wants and size.name not in plan.characteristics
    }
    return replace(plan, characteristics={**plan.characteristics, **woken})


def with_all_required(plan: Plan) -> Plan:
    """What the spec requires already stays required of each part."""
    of_each_part: list[Group] = [(pattern.position,) for pattern in plan.patterns]
    quotas: list[Quota] = []
    subject = plan.subject
    if subject:
        for group in _asked_for(plan, subject):
            if quota := _quota(group, subject):
                quotas.append(quota)
            else:
                of_each_part.append(group)
        subject = replace(subject, bench=(*subject.bench, *_bench_notes(quotas)))

    further = [group for group in of_each_part if not any(map(plan.requires, group))]
    return replace(
        plan, subject=subject, complete=True, required=(*plan.required, *further), quotas=tuple(quotas)
    )


def _asked_for(plan: Plan, subject: Subject) -> list[Group]:
    """`ignore` takes out what the part does not have, such as a hub or a cranked link."""
    names = Names(plan)
    groups: list[Group] = []
    for own in (*subject.characteristics, *subject.dormant):
        size = plan.characteristics.get(own.name)
        if size is None or not _is_a_check(size, subject) or names.ignores(size.name):
            continue
        groups.append(with_alternatives(subject, size.name))
    return list(dict.fromkeys(groups))


def _is_a_check(size: Characteristic, subject: Subject) -> bool:
    if size.limited or size.kind == "attribute":
        return True
    return bool(size.wants) and size.name not in subject.left_open


def _quota(group: Group, subject: Subject) -> Quota | None:
    """None for a check that the standard asks of each part that is measured."""
    rule = subject.lot_rule
    if rule and group[0] in rule.on_every_part:
        return Quota(names=group, parts=None)
    if rule:
        return Quota(names=group, parts=rule.sample_size)
    if group[0] in subject.destructive:
        return Quota(names=group, parts=1)
    return None


def _bench_notes(quotas: list[Quota]) -> list[Message]:
    alike: dict[int | None, list[Message]] = {}
    for quota in quotas:
        key = "bench.any_of" if len(quota.names) > 1 else "bench.check"
        alike.setdefault(quota.parts, []).append(Message(key, names=quota.names))
    notes = []
    for parts, checks in alike.items():
        key = "bench.of_the_whole_lot" if parts is None else "bench.of_some_parts"
        notes.append(Message(key, checks=checks, n=parts))
    return notes
