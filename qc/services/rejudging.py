"""Judging a record again from its stored spec and inputs, with today's program."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from qc import readings, spec
from qc.core.errors import InputError
from qc.core.files import Json
from qc.judge.matching import hints
from qc.plan import Plan
from qc.readings.table import Source
from qc.records.record import File, InspectionRecord, Role
from qc.records.store import Store
from qc.report.document import document
from qc.result import Result
from qc.services import stored_options
from qc.services.judging import judge_tables
from qc.wording import Message

_MOST_DIFFERENCES = 10
"""Of one record. One changed limit can change thousands of verdicts."""


def differences(store: Store, inspection: InspectionRecord) -> list[Message]:
    """How today's verdicts on the lot, its parts and their results differ from those that were recorded."""
    number = inspection.number
    with store.reading() as reader:
        recorded = reader.document(inspection)
        files = reader.files(inspection, Role.SPEC, Role.INPUT)
    try:
        today = document(judged_again(inspection, files), inspection.options["lang"])
    except InputError as error:
        return [Message("rejudged.refused", number=number, error=error)]
    except (KeyError, ValueError):
        return [Message("rejudged.incomplete", number=number)]

    found = islice(_changed_verdicts(recorded, today), _MOST_DIFFERENCES)
    return [Message("rejudged.differs", number=number, difference=difference) for difference in found]


def judged_again(inspection: InspectionRecord, files: Sequence[File], plan: Plan | None = None) -> Result:
    """`files` are its spec and its inputs. A plan takes the place of that spec."""
    stored_spec, *inputs = files
    plan = plan or spec.from_bytes(stored_spec.content, Path(stored_spec.name))
    tables = readings.read([Source(file.name, file.content) for file in inputs], hints(plan))
    return judge_tables(plan, tables, stored_options.of_record(inspection))


def _changed_verdicts(recorded: Json, today: Json) -> Iterator[Message]:
    if today["verdict"] != recorded["verdict"]:
        yield Message("rejudged.lot", now=_word(today["verdict"]), then=_word(recorded["verdict"]))

    before, after = _verdicts(recorded), _verdicts(today)
    for part, name in before | after:
        then, now = before.get((part, name)), after.get((part, name))
        is_newly_worked_out = name is not None and then is None  # it matters only through its part
        if then == now or is_newly_worked_out:
            continue
        if name is None:
            yield Message("rejudged.part", part=part, now=_word(now), then=_word(then))
        else:
            yield Message("rejudged.result", part=part, name=name, now=_word(now), then=_word(then))


def _verdicts(content: Json) -> dict[tuple[str, str | None], str | None]:
    """By part and characteristic. The parts' own verdicts come first, under no characteristic."""
    verdicts: dict[tuple[str, str | None], str | None] = {}
    for part in content["parts"]:
        verdicts[part["id"], None] = part["verdict"]
    for part in content["parts"]:
        for result in (*part["results"], *part["patterns"]):
            verdicts[part["id"], result["name"]] = result["verdict"]
    return verdicts


def _word(verdict: str | None) -> Message:
    return Message(f"recorded_verdict.{verdict or 'none'}")
