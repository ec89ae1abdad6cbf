"""How files were understood, and that as JSON and as text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from qc.core.files import Json
from qc.core.place import Place
from qc.core.text import fold, some
from qc.plan import Plan
from qc.plan.headings import Headings
from qc.readings.table import Source, Stated
from qc.report.terminal import columns
from qc.wording import Message, Voice

_MOST_PASSED_OVER = 12
_MOST_PARTS = 10


class Match(StrEnum):
    """What the spec makes of a name in a file."""

    MATCHED = "matched"
    FILE = "file"
    """It lacks the name, but the file brings limits."""
    IGNORED = "ignored"
    UNMATCHED = "unmatched"


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The readings under one name of the files."""

    name: str
    match: Match
    characteristic: str | None
    count: int
    unit: str | None
    is_unit_stated: bool
    stated: Stated
    place: Place | None


@dataclass(frozen=True, kw_only=True)
class Understanding:
    """What some files hold, by one plan."""

    plan: Plan
    sources: Sequence[Source]
    lots: Sequence[str]
    facts: Mapping[str, list[str]]
    parts: Sequence[str]
    readings: Sequence[Reading]
    ignored: Sequence[str]
    aliases: Mapping[str, str | None]
    """A guess for each name that the spec lacks; None where there is none."""
    warnings: Sequence[Message]

    @property
    def count(self) -> int:
        """Of all readings."""
        return sum(reading.count for reading in self.readings)


def as_json(found: Understanding, voice: Voice) -> Json:
    """What `qc read --json` prints."""
    return {
        "format": 1,
        "files": [_file(source, voice) for source in found.sources],
        "lots": list(found.lots),
        "facts": dict(found.facts),
        "parts": list(found.parts),
        "readings": found.count,
        "names": [_name(reading, voice) for reading in found.readings],
        "ignored": list(found.ignored),
        "aliases": dict(found.aliases),
        "warnings": list(dict.fromkeys(map(voice, found.warnings))),
    }


def as_text(found: Understanding, voice: Voice) -> Iterator[str]:
    """What `qc read` prints."""
    for source in found.sources:
        yield from _file_lines(source, voice)
    if found.lots:
        yield f"{voice('fact.lot')}: {some(found.lots)}"
    for key, texts in found.facts.items():
        yield f"{voice(f'fact.{key}')}: {some(texts)}"
    yield voice("read.counts", n=len(found.parts), parts=some(found.parts, _MOST_PARTS), readings=found.count)
    yield ""
    yield from columns(_table(found, voice), "lrll")
    if found.aliases:
        yield from ("", voice("read.paste"), "[aliases]")
    for written, name in found.aliases.items():
        yield voice("read.alias" if name else "read.no_alias", written=written, name=name)


def format_name(name: str, voice: Voice) -> str:
    """A format or a shape of sheet, in the voice's language. A maker's name stays as it is."""
    key = "form." + fold(name).replace(" ", "_")
    return voice(key) if voice.knows(key) else name


def _file(source: Source, voice: Voice) -> Json:
    return {
        "path": source.path,
        "format": source.format,
        "encoding": source.encoding or None,
        "shapes": list(dict.fromkeys(source.shapes)),
        "passed_over": list(map(voice, source.passed_over)),
    }


def _name(reading: Reading, voice: Voice) -> Json:
    return {
        "name": reading.name,
        "status": reading.match.value,
        "characteristic": reading.characteristic,
        "readings": reading.count,
        "unit": reading.unit,
        "unit_stated": reading.is_unit_stated,
        "nominal": reading.stated.nominal,
        "lower": reading.stated.lower,
        "upper": reading.stated.upper,
        "place": reading.place and reading.place.worded(voice),
    }


def _file_lines(source: Source, voice: Voice) -> Iterator[str]:
    described = filter(None, (source.format, source.encoding, *dict.fromkeys(source.shapes)))
    yield f"{source.path}: " + "; ".join(format_name(name, voice) for name in described)
    if source.passed_over:
        yield voice("read.passed_over", what=some(map(voice, source.passed_over), _MOST_PASSED_OVER))


def _table(found: Understanding, voice: Voice) -> list[list[str]]:
    headings = Headings(found.plan, voice)
    rows = [[voice(f"read.{key}") for key in ("name", "readings", "unit", "read_as")]]
    for reading in found.readings:
        unit = voice.unit(reading.unit or "")
        if unit and not reading.is_unit_stated:
            unit = voice("read.assumed", unit=unit)
        if reading.match == Match.MATCHED and reading.characteristic:
            read_as = headings.with_name(reading.characteristic)
        else:
            read_as = voice(f"read.{reading.match}")
        rows.append([reading.name, str(reading.count), unit, read_as])
    listed = {reading.name for reading in found.readings}
    return rows + [[name, "", "", voice("read.ignored")] for name in found.ignored if name not in listed]
