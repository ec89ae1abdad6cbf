"""Judging a lot as strictly as its supplier's records ask, where the spec says `severity = "auto"`."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from qc.result import Result
from qc.services.judging import Options
from qc.standing import Claim

__all__ = ["Claim", "Past", "as_due"]


@dataclass(frozen=True, kw_only=True)
class Past:
    """Where the records are, and what the user says of the lot's place in them."""

    db: str
    claim: Claim


def as_due(judge: Callable[[Options], Result], options: Options, past: Past | None) -> tuple[Result, Options]:
    """The result, and the options that gave it. It takes a first verdict to find the lot in the records."""
    result = judge(options)
    if past is None or not result.plan.acceptance.follows_records:
        return result, options

    from qc.services.filing import severity_due

    severity = severity_due(result, options, past.db, past.claim)
    options = replace(options, severity=severity)
    return judge(options), options
