"""What a bench sheet says of a plan, above its table."""

from collections.abc import Callable

from qc.plan.headings import Headings
from qc.plan.plan import Plan
from qc.wording import LANGUAGES, EarlierVoice, Message, Voice


def items(plan: Plan) -> list[Message]:
    """What the part is, in a few words."""
    found = [plan.subject.title] if plan.subject else []
    for pattern in plan.patterns:
        sizes = {"n": len(pattern.points), "diameter": pattern.diameters[0].nominal, "delta": pattern.delta}
        found.append(Message("subject.pattern", name=pattern.name, **sizes))
    return found


def notes(plan: Plan, by_sizes: bool, heading: Callable[[str], str] = str) -> list[Message]:
    """What the inspector needs to know. `by_sizes` asks for element sizes in place of coordinates."""
    found = items(plan)
    if plan.subject:
        found += plan.subject.bench
    for pattern in plan.patterns:
        found.append(Message("bench.sizes" if by_sizes else "bench.coordinates", name=pattern.name))
    groups = [" / ".join(map(heading, group)) for group in plan.required]
    return [*found, Message("bench.required", names="; ".join(groups))]


def texts(plan: Plan) -> set[str]:
    """Those notes as any bench sheet has them, to know them again when it is read back."""
    found: set[str] = set()
    for lang in LANGUAGES:
        voice = Voice(lang)
        headings = Headings(plan, voice)
        for by_sizes in (True, False):
            found.update(map(voice, notes(plan, by_sizes, headings)))
            found.update(map(voice, notes(plan, by_sizes)))
            found.update(map(EarlierVoice(lang), notes(plan, by_sizes)))
    return found
