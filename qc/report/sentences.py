"""A result's reasons and warnings as text."""

from collections.abc import Iterable
from pathlib import PurePath
from typing import NamedTuple

from qc.core.arrays import chosen
from qc.report.names import sentence_voice
from qc.result import Remark, Result
from qc.standing import Standing
from qc.studies import stability
from qc.wording import Message, Voice

_LONGEST_REMARK = 300
"""In a report; the JSON has the whole text."""


class Sorting(NamedTuple):
    """The ids of a lot's parts. The fields are the keys of the JSON, and of the wording."""

    withhold: list[str]
    release: list[str]


def without_folders(result: Result, text: str) -> str:
    """A report names files but not where they lay, so that it is the same wherever it is made."""
    for file in result.inputs:
        if file.path in text:
            text = text.replace(file.path, PurePath(file.path).name)
    return text


def told(result: Result, voice: Voice, messages: Iterable[Message]) -> list[str]:
    """Messages about a result as sentences, each once."""
    voice = sentence_voice(result.plan, voice)
    texts = (without_folders(result, voice(message)) for message in messages)
    return list(dict.fromkeys(filter(None, texts)))


def remarks(result: Result, voice: Voice) -> list[str]:
    """Each text once, with all its parts. Those on single parts come first, as they say the most."""
    voice = sentence_voice(result.plan, voice)
    alike: dict[tuple[str, str], list[Remark]] = {}
    for remark in result.remarks:
        alike.setdefault((remark.heading, remark.text), []).append(remark)

    def breadth(group: list[Remark]) -> tuple[bool, bool]:
        return group[0].part is None, len(group) == len(result.parts)

    return [without_folders(result, voice(_remark(group))) for group in sorted(alike.values(), key=breadth)]


def _remark(group: list[Remark]) -> Message:
    first = group[0]
    text = first.text
    if len(text) > _LONGEST_REMARK:
        text = f"{text[:_LONGEST_REMARK]}…"
    if first.heading:
        text = f"{first.heading}: {text}"
    if parts := [remark.part for remark in group if remark.part is not None]:
        return Message("text.remark_on_parts", text=text, parts=parts, n=len(parts))
    return Message("text.remark_on_lot", text=text, place=first.place)


def own_warnings(result: Result) -> list[Message]:
    """Those that need no records: the judge's, and then those on the process."""
    return [*result.warnings, *stability.warnings(result)]


def warnings(result: Result, standing: Standing) -> list[Message]:
    """The result's own, after any that the records call for."""
    found, acceptance = [*standing.warnings, *own_warnings(result)], result.plan.acceptance
    if standing.switching == "stop":
        return [Message("warning.stop"), *found]
    if standing.switching == "tightened" and acceptance.severity != "tightened":
        return [
            Message("warning.tightened_next" if acceptance.follows_records else "warning.tightened"),
            *found,
        ]
    return found


def sorting(result: Result) -> Sorting | None:
    """The parts that may be released, and those that may not; None unless the whole lot was measured."""
    if result.releasable is None:
        return None
    return Sorting(
        release=chosen(result.parts, result.releasable), withhold=chosen(result.parts, ~result.releasable)
    )


def sampling_plan(result: Result) -> Message:
    """Where the plan comes from, with its sample size and acceptance number."""
    plan = result.sampling
    if plan.named and result.lot.size == len(result.parts) and not result.looked_at.any():
        return Message("sampling.whole_lot", basis=plan.basis, accept=plan.accept)
    if plan.sample_size is None:
        return plan.basis
    return Message(
        "sampling.plan" if plan.accept else "sampling.plan_of_zero",
        basis=plan.basis,
        n=plan.sample_size,
        accept=plan.accept,
    )


def risk(lot_size: int, limiting: int) -> Message:
    """How bad a lot can be and still pass one time in ten."""
    return Message("sampling.risk", size=lot_size, bad=limiting, share=100 * limiting / lot_size)
