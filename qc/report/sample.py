"""How many parts to take from a lot, as JSON and as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qc.core.files import Json
from qc.report import sentences
from qc.wording import Message, Voice


@dataclass(frozen=True, kw_only=True)
class Sample:
    """The sample of one lot."""

    lot_size: int
    size: int
    accept: int
    """How many of its parts may fail."""
    limiting: int | None
    """The most nonconforming parts that the lot can hold and still pass one time in ten."""
    basis: Message
    warnings: Sequence[Message]


def as_json(sample: Sample, voice: Voice) -> Json:
    """For scripts."""
    return {
        "format": 1,
        "lot_size": sample.lot_size,
        "sample_size": sample.size,
        "accept": sample.accept,
        "limiting_nonconforming": sample.limiting,
        "plan": voice(sample.basis),
    }


def as_text(sample: Sample, voice: Voice) -> Iterator[str]:
    """What to take, by which plan, and what such a sample can miss."""
    yield voice(
        "terminal.take", n=sample.size, size=sample.lot_size, accept=sample.accept, reject=sample.accept + 1
    )
    yield f"{voice('label.sampling')}: {voice(sample.basis)}"
    if sample.limiting is not None:
        yield voice(sentences.risk(sample.lot_size, sample.limiting))
