"""The free text that stood beside a part or the lot. It decides nothing, but whoever signs must see it."""

import numpy as np

from qc.core.text import tidy
from qc.plan import Plan, bench
from qc.readings import labels
from qc.readings.ledger import NO_PART, Entry, Role
from qc.readings.table import Table
from qc.result import Remark


def remarks(plan: Plan, table: Table) -> list[Remark]:
    """Each text once for each part, in the order of the files. A bench sheet's own notes are none."""
    entries = [entry for entry in table.ledger if entry.role == Role.REMARK]
    if not entries:
        return []
    ids, bench_notes = table.ids, bench.texts(plan)
    distinct: dict[tuple[int, str, str], Remark] = {}
    for entry in entries:
        for at in _first_cells(entry):
            part, text = int(entry.parts[at]), tidy(entry.text(at))
            key = part, text, entry.heading
            if text not in bench_notes and key not in distinct:
                name = None if part == NO_PART else ids[part]
                distinct[key] = Remark(part=name, text=text, heading=entry.heading, place=entry.place(at))
    return _without_idle_headings(list(distinct.values()))


def _first_cells(entry: Entry) -> list[int]:
    """The first cell of each part with each content."""
    _, firsts = np.unique((entry.parts + 1) * len(entry.contents) + entry.codes, return_index=True)
    return sorted(firsts.tolist())


def _without_idle_headings(all_remarks: list[Remark]) -> list[Remark]:
    """The heading "Note" adds nothing, and one line of an address is no label of the next."""
    texts = {remark.text for remark in all_remarks}
    kept = []
    for remark in all_remarks:
        if remark.heading in texts or labels.built_in(remark.heading) == "note":
            remark = remark._replace(heading="")
        kept.append(remark)
    return kept
