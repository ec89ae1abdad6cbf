"""The diagnosis of a lot, as sentences and as JSON."""

from qc.core.files import Json
from qc.report.names import sentence_voice
from qc.result import Result
from qc.studies.diagnosis import diagnose
from qc.wording import Voice

_MOST_TOLD = 6
_DECIMALS = 6


def sentences(result: Result, voice: Voice, most: int = _MOST_TOLD) -> list[str]:
    """The first few findings, and how many more there are.

    Gains add up, so the last finding of a check that is cut short is told too.
    """
    voice = sentence_voice(result.plan, voice)
    findings = diagnose(result)
    first, rest = findings[:most], findings[most:]
    of_the_same = [one for one in rest if first and one.name == first[-1].name and one.has_gain]
    closing = [voice(finding.message) for finding in of_the_same[-1:]]
    told = [voice(finding.message) for finding in first]
    if left_out := len(rest) - len(closing):
        told.append(voice("diagnosis.more", n=left_out))
    return told + closing


def as_json(result: Result, voice: Voice) -> list[Json]:
    """Every finding, with its figures."""
    entries = []
    for finding in diagnose(result):
        entry: Json = {"name": finding.name, "cause": finding.cause.value, "message": voice(finding.message)}
        for key, figure in finding.figures.items():
            entry[key] = round(figure, _DECIMALS) + 0.0 if isinstance(figure, float) else figure
        entries.append(entry)
    return entries
