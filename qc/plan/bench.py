"""What a bench sheet says of a plan, above its table."""

from qc.plan.plan import Plan
from qc.wording import LANGUAGES, Message, Voice


def items(plan: Plan) -> list[Message]:
    """What the part is, in a few words."""
    found = [plan.subject.title] if plan.subject else []
    for pattern in plan.patterns:
        sizes = {"n": len(pattern.points), "diameter": pattern.diameters[0].nominal, "delta": pattern.delta}
        found.append(Message("subject.pattern", name=pattern.name, **sizes))
    return found


def notes(plan: Plan, by_sizes: bool) -> list[Message]:
    """What the inspector needs to know. `by_sizes` asks for element sizes in place of coordinates."""
    how = "bench.sizes" if by_sizes else "bench.coordinates"
    return [
        *items(plan),
        *(plan.subject.bench if plan.subject else ()),
        *(Message(how, name=pattern.name) for pattern in plan.patterns),
        Message("bench.required", names="; ".join(" / ".join(group) for group in plan.required)),
    ]


def texts(plan: Plan) -> set[str]:
    """Those notes as any bench sheet has them, to know them again when it is read back."""
    messages = [*notes(plan, by_sizes=True), *notes(plan, by_sizes=False)]
    return {Voice(lang)(message) for lang in LANGUAGES for message in messages}
