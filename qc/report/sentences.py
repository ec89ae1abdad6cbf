"""A result's reasons and warnings as text."""

from collections.abc import Iterable
from pathlib import PurePath

from qc.result import Remark, Result, Standing
from qc.wording import Message, Voice

_LONGEST_REMARK = 300
"""In a report; the JSON has the whole text."""


def without_folders(result: Result, text: str) -> str:
    """A report names files but not where they lay, so that it is the same wherever it is made."""
    for file in result.inputs:
        if file.path in text:
            text = text.replace(file.path, PurePath(file.path).name)
    return text


def told(result: Result, voice: Voice, messages: Iterable[Message]) -> list[str]:
    return list(dict.fromkeys(without_folders(result, voice(message)) for message in messages))


def remarks(result: Result, voice: Voice) -> list[str]:
    """Each text once, with all its parts. Those on single parts come first, as they say the most."""
    same: dict[tuple[str, str], list[Remark]] = {}
    for remark in result.remarks:
        same.setdefault((remark.heading, remark.text), []).append(remark)
    lines = []
    for own in sorted(same.values(), key=lambda own: (own[0].part is None, len(own) == len(result.parts))):
        first, parts = own[0], [remark.part for remark in own if remark.part is not None]
        text = first.text if len(first.text) <= _LONGEST_REMARK else f"{first.text[:_LONGEST_REMARK]}…"
        text = f"{first.heading}: {text}" if first.heading else text
        key = "text.remark_on_parts" if parts else "text.remark_on_lot"
        lines.append(
            without_folders(result, voice(key, text=text, parts=parts, n=len(parts), place=first.place))
        )
    return lines


def warnings(result: Result, standing: Standing) -> list[Message]:
    tightened = result.plan.acceptance.severity == "tightened"
    due = standing.switching == "stop" or (standing.switching == "tightened" and not tightened)
    return [Message(f"warning.{standing.switching}"), *result.warnings] if due else result.warnings


def replacement(standing: Standing) -> Message | None:
    if standing.replaces is None:
        return None
    changed = Message("text.changed", changes=[Message(f"change.{change}") for change in standing.changes])
    number = f"{standing.replaces:06d}"
    return Message(
        "text.replaces",
        revision=standing.revision,
        number=number,
        reason=standing.reason.rstrip(".") or changed,
    )


def sampling_plan(result: Result) -> Message:
    plan = result.sampling
    if plan.sample_size is None:
        return plan.basis
    return Message("sampling.plan", basis=plan.basis, n=plan.sample_size, accept=plan.accept)


def risk(lot_size: int, limiting: int) -> Message:
    return Message("sampling.risk", size=lot_size, bad=limiting, share=100 * limiting / lot_size)
