"""The diagnosis of a lot, as sentences and as JSON."""

from qc.core.files import Json
from qc.report.names import sentence_voice
from qc.result import Result
from qc.studies.diagnosis import diagnose
from qc.wording import Voice

_MOST_TOLD = 6
_DECIMALS = 6


def sentences(result: Result, voice: Voice) -> list[str]:
    """The first few findings, and how many more there are."""
    voice = sentence_voice(result.plan, voice)
    findings = diagnose(result)
    told = [voice(finding.message) for finding in findings[:_MOST_TOLD]]
    if len(findings) > _MOST_TOLD:
        told.append(voice("diagnosis.more", n=len(findings) - _MOST_TOLD))
    return told


def as_json(result: Result, voice: Voice) -> list[Json]:
    """Every finding, with its figures."""
    entries = []
    for finding in diagnose(result):
        entry: Json = {"name": finding.name, "cause": finding.cause.value, "message": voice(finding.message)}
        for key, figure in finding.figures.items():
            entry[key] = round(figure, _DECIMALS) + 0.0 if isinstance(figure, float) else figure
        entries.append(entry)
    return entries
