"""The free text that stood beside a part or the lot. It decides nothing, but whoever signs must see it."""

import numpy as np

from qc.core.text import tidy
from qc.plan import Plan, bench
from qc.readings import labels
from qc.readings.ledger import NO_PART, Role
from qc.readings.table import Table
from qc.result import Remark


def remarks(plan: Plan, table: Table) -> list[Remark]:
    """Each text once for each part, in the order of the files. A bench sheet's own notes are none."""
    entries = [entry for entry in table.ledger if entry.role == Role.REMARK]
    if not entries:
        return []
    ids, own_notes = table.ids, bench.texts(plan)
    found: dict[tuple[int, str, str], Remark] = {}
    for entry in entries:
        _, firsts = np.unique((entry.parts + 1) * len(entry.contents) + entry.codes, return_index=True)
        for at in sorted(firsts.tolist()):
            part, text = int(entry.parts[at]), tidy(entry.text(at))
            if text not in own_notes and (part, text, entry.heading) not in found:
                name = None if part == NO_PART else ids[part]
                found[part, text, entry.heading] = Remark(name, text, entry.heading, entry.place(at))
    texts = {remark.text for remark in found.values()}
    return [_without_idle_heading(remark, texts) for remark in found.values()]


def _without_idle_heading(remark: Remark, texts: set[str]) -> Remark:
    """The heading "Note" adds nothing, and one line of an address is no label of the next."""
    if remark.heading in texts or labels.built_in(remark.heading) == "note":
        return remark._replace(heading="")
    return remark
