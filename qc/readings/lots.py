"""Parting a table by its lots, and joining the tables of one lot."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qc.core.arrays import Ints, groups
from qc.core.text import caseless
from qc.readings.ledger import NO_PART, Entry
from qc.readings.table import Table
from qc.wording import Message


def by_lot(table: Table) -> list[Table]:
    """A table for each lot. Parts that name no lot go with the only one that is named."""
    if len(set(map(caseless, table.lots)) - {""}) < 2:
        return [joined([table])]
    parting = _Parting(table)
    parting.share_out_parts()
    for entry in table.ledger:
        parting.share_out(entry)
    return [joined([own]) for own in parting.tables]


def joined(tables: Sequence[Table]) -> Table:
    """Tables of one lot as one, joined by part."""
    if len(tables) == 1 and len(tables[0].lots) < 2:
        return tables[0]
    lot = next(filter(None, (table.lot for table in tables)), "")
    whole = Table()
    for table in tables:
        _add(whole, table, lot)
    if len(tables) > 1 and whole.rows_numbered:
        whole.warnings.append(Message("warning.joined_by_row"))
    return whole


class _Parting:
    """`lot_of` and `new_index` give each part of the whole its lot's table, and its index there."""

    def __init__(self, whole: Table) -> None:
        self.whole = whole
        self.keys: dict[str, int] = {}
        self.lot_of = np.array(
            [self.keys.setdefault(caseless(lot), len(self.keys)) for lot, _ in whole.parts]
        )
        self.tables = [self._empty_table(key) for key in self.keys]
        owners = zip(whole.parts, self.lot_of, strict=True)
        self.new_index = np.array([self.tables[at].part(name, lot) for (lot, name), at in owners])

    def _empty_table(self, key: str) -> Table:
        return Table(
            sources=self.whole.sources,
            unreadable=self.whole.unreadable,
            ignored=self.whole.ignored,
            warnings=list(self.whole.warnings),
            facts=[fact for fact in self.whole.facts if caseless(fact.lot) in ("", key)],
        )

    def _table_of(self, part: int) -> Table:
        table: Table = self.tables[self.lot_of[part]]
        return table

    def share_out_parts(self) -> None:
        for series in self.whole.series:
            for group in groups(self.lot_of[series.parts]):
                own = series.only(group)
                self._table_of(own.parts[0]).series.append(replace(own, parts=self.new_index[own.parts]))
        for part, claim in self.whole.part_claims.items():
            self._table_of(part).part_claims[int(self.new_index[part])] = claim
        for part, subgroup in self.whole.subgroups.items():
            self._table_of(part).subgroups[int(self.new_index[part])] = subgroup

    def share_out(self, entry: Entry) -> None:
        """Cells of no one part go to the lot that the entry names, or else to all."""
        of_a_part = entry.parts != NO_PART
        owned = entry.only(of_a_part)
        for group in groups(self.lot_of[owned.parts]):
            self._table_of(owned.parts[group[0]]).ledger.append(
                _renumbered(owned.only(group), self.new_index)
            )
        if of_a_part.all():
            return
        named = self.keys.get(caseless(entry.lot)) if entry.lot else None
        for table in self.tables if named is None else [self.tables[named]]:
            table.ledger.append(entry.only(~of_a_part))


def _add(whole: Table, table: Table, lot: str) -> None:
    index = np.array([whole.part(name, lot) for name in table.ids], dtype=np.int64)
    known_sources = set(map(id, whole.sources))
    whole.sources += [source for source in table.sources if id(source) not in known_sources]
    whole.series += [replace(series, parts=index[series.parts]) for series in table.series]
    for part, (claim, place) in table.part_claims.items():
        whole.claim(int(index[part]), claim, place)
    whole.ledger += [_renumbered(entry, index) for entry in table.ledger]
    whole.subgroups |= {int(index[part]): subgroup for part, subgroup in table.subgroups.items()}
    whole.unreadable |= table.unreadable
    whole.facts += table.facts
    whole.ignored += table.ignored
    whole.warnings += table.warnings
    whole.rows_numbered += table.rows_numbered


def _renumbered(entry: Entry, new_index: Ints) -> Entry:
    return replace(entry, parts=np.append(new_index, NO_PART)[entry.parts])
