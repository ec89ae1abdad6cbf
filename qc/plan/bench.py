"""What a bench sheet says of a plan, above its table."""

from collections.abc import Callable, Sequence

from qc.core.numbers import clean
from qc.plan.headings import Headings
from qc.plan.pattern import Pattern
from qc.plan.plan import Plan
from qc.wording import LANGUAGES, EarlierVoice, Message, Voice

_ON_HOLES = ("coordinates", "sizes", "spans", "radii", "by_hand", "needs_gauge", "offsets", "spacing")
"""All that a sheet may say of how to measure a pattern."""


def items(plan: Plan) -> list[Message]:
    """What the part is, in a few words."""
    found = [plan.subject.title] if plan.subject else []
    for pattern in plan.patterns:
        sizes = {"n": len(pattern.points), "diameter": pattern.diameters[0].nominal, "delta": pattern.delta}
        found.append(Message("subject.pattern", name=pattern.name, **sizes))
    return found


def datum_shift(pattern: Pattern) -> Message | None:
    """How far the gauge may leave the datum centre, if it may."""
    bore = pattern.datum_size
    if bore is None or bore.lower is None or bore.upper is None:
        return None
    most = clean((bore.upper - bore.lower) / 2)
    return Message("holes.datum_shift", size=bore.name, lower=bore.lower, most=most, unit=bore.unit)


def on_holes(pattern: Pattern, *topics: str) -> list[Message]:
    """How to measure a pattern."""
    return [Message(f"bench.{topic}", name=pattern.name) for topic in topics]


def notes(plan: Plan, of_holes: Sequence[Message], heading: Callable[[str], str] = str) -> list[Message]:
    """What the inspector needs to know."""
    found = items(plan)
    if plan.subject:
        found += plan.subject.bench
    groups = [" / ".join(map(heading, group)) for group in plan.required]
    return [*found, *of_holes, Message("bench.required", names="; ".join(groups))]


def texts(plan: Plan) -> set[str]:
    """Those notes as any bench sheet has them, to know them again when it is read back."""
    of_holes = [note for pattern in plan.patterns for note in on_holes(pattern, *_ON_HOLES)]
    found: set[str] = set()
    for lang in LANGUAGES:
        voice = Voice(lang)
        found.update(map(voice, notes(plan, of_holes, Headings(plan, voice))))
        found.update(map(voice, notes(plan, of_holes)))
        found.update(map(EarlierVoice(lang), notes(plan, of_holes)))
    return found
