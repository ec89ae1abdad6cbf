"""An audit's conclusion on one supplier, in words: the grade, the findings, and what to do."""

from collections import Counter
from collections.abc import Iterator, Mapping

from qc.core.files import Json
from qc.plan.headings import for_any_hole, peoples_name
from qc.studies.diagnosis.fault import shown
from qc.wording import Message, Voice

_FALSE_VERDICTS = ("false_pass", "contradicted_pass")
_MOST_DRIFTS = _MOST_CAUSES = 3


def headline(voice: Voice, supplier: Json, grading: Json) -> str:
    """The grade, and what it rests on."""
    decided = supplier["accepted"] + supplier["rejected"]
    if supplier["grade"] is None:
        return voice("conclusion.no_grade", n=decided, least=grading["least_lots"])
    meaning = Message(f"conclusion.grade_{supplier['grade'].lower()}")
    return voice(
        "conclusion.grade", grade=supplier["grade"], meaning=meaning, accepted=supplier["accepted"], n=decided
    )


def rule(voice: Voice, grading: Json) -> str:
    """By which suppliers are graded."""
    return voice(
        "conclusion.rule",
        a=float(grading["grade_a"]),
        b=float(grading["grade_b"]),
        least=grading["least_lots"],
    )


def causes(voice: Voice, counts: Mapping[str, int]) -> list[tuple[str, int]]:
    """By people's names, the commonest first. The diameters of all holes of a pattern are one cause."""
    named = Counter[str]()
    for name, count in counts.items():
        named[peoples_name(for_any_hole(name), voice)] += count
    return named.most_common()


def findings(voice: Voice, supplier: Json) -> list[str]:
    """Those that bear most on trust come first."""
    return [voice(finding) for finding in _findings(voice, supplier)] or [voice("conclusion.nothing")]


def actions(voice: Voice, supplier: Json) -> list[str]:
    """What the buyer should do."""
    kinds = {found["kind"] for found in supplier["departures"]}
    states = {part["state"] for part in supplier["switching"]}
    due = {
        "stop": "stop" in states,
        "tighten": "tightened" in states,
        "distrust": not kinds.isdisjoint(_FALSE_VERDICTS),
        "send_limits": "wider_limit" in kinds,
        "ask_for_a_plan": bool(supplier["rejected"]),
        "ask_about_drift": bool(supplier["drifts"]),
        "settle_holds": bool(supplier["held"]),
    }
    keys = [key for key, is_due in due.items() if is_due] or ["go_on"]
    return [voice(f"audit_action.{key}") for key in keys]


def _findings(voice: Voice, supplier: Json) -> Iterator[Message]:
    for kind in (*_FALSE_VERDICTS, "wider_limit"):
        if found := [own for own in supplier["departures"] if own["kind"] == kind]:
            names = [
                peoples_name(own["name"], voice) if own["name"] else voice("audit.whole_part")
                for own in found
            ]
            yield Message(f"conclusion.{kind}", names=names, n=max(own["lots"] for own in found))
    for drift in supplier["drifts"][:_MOST_DRIFTS]:
        key = "conclusion.rises" if drift["amount"] > 0 else "conclusion.falls"
        yield Message(
            key, **drift | {"name": peoples_name(drift["name"], voice), "amount": shown(drift["amount"])}
        )
    if ranked := causes(voice, {cause["name"]: cause["parts"] for cause in supplier["causes"]}):
        yield Message("conclusion.main_causes", causes=[f"{name} ({n})" for name, n in ranked[:_MOST_CAUSES]])
    for part in supplier["switching"]:
        if part["state"] != "normal":
            yield Message(f"conclusion.{part['state']}", part=part["part"], since=part["since"])
    for key in ("reversed", "voids"):
        if supplier[key]:
            yield Message(f"conclusion.{key}", n=supplier[key])
