"""What refers to a spec's sizes by name: `require`, `[aliases]`, `[uncertainty]`, `[balloons]`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from qc.core.errors import InputError, suggestion
from qc.core.text import caseless, fold, glob, nearest, tidy
from qc.plan import Plan
from qc.plan.names import COLUMNS, Names
from qc.spec import model
from qc.spec.faults import Faults
from qc.spec.numbers import number_in
from qc.spec.tables import checked_entries
from qc.wording import Message

_MISSPELT = 0.8
"""How like a name of the spec an unknown one must be, to be taken for a slip and not for a file's own."""

_LARGEST_UNCERTAINTY = 1e6


@dataclass(frozen=True, kw_only=True)
class LostNames:
    """The names that a plan lacks only because their tables are at fault. To miss them would repeat that."""

    names: tuple[str, ...] = ()
    unknown: bool = False
    """A table is at fault whose names cannot be told."""

    def may_include(self, name: str) -> bool:
        """Whether a name or a glob could have been one of them."""
        is_glob = "*" in name or "?" in name
        return self.unknown or any(is_glob or fold(lost) in fold(name) for lost in self.names)


class References:
    """Looks up what a spec says by name in the plan that it has made."""

    def __init__(self, plan: Plan, lost: LostNames) -> None:
        self._plan = plan
        self._lost = lost
        self._names = Names(plan)
        self._offered = list(plan.characteristics)
        for pattern in plan.patterns:
            self._offered += [pattern.position, f"{pattern.name}.gauge"]

    def required(self, names: Sequence[str], faults: Faults) -> tuple[tuple[str, ...], ...]:
        """`require`, with its globs spread over the names that they fit."""
        found: list[str] = []
        for index, name in enumerate(names):
            fitting = self._fitting(name)
            if not fitting and not self._lost.may_include(name):
                hint = suggestion(name, self._offered)
                faults.at(index).add(Message("spec_name.required", name=name, hint=hint))
            found += fitting
        return tuple((name,) for name in dict.fromkeys(found))

    def aliases(self, table: model.Table, faults: Faults) -> dict[str, str]:
        """The spec's name for each of a file's."""
        aliases = {}
        for keys, name in checked_entries(table, faults):
            written = ".".join(keys)
            faults.at(*keys).attempt(partial(self._check_alias, written, name))
            aliases[written] = name
        return aliases

    def uncertainty(self, table: model.Table, faults: Faults) -> dict[str, float]:
        """The expanded uncertainty by name or glob."""
        uncertainty = {}
        for keys, written in checked_entries(table, faults):
            name = ".".join(keys)
            value = faults.at(*keys).attempt(partial(_expanded_uncertainty, name, written))
            target = faults.at(*keys).attempt(partial(self._size_or_glob, name, "uncertain"))
            if target is not None and value is not None:
                uncertainty[target] = value
        return uncertainty

    def balloons(self, table: model.Table, faults: Faults) -> dict[str, str]:
        """The number on the drawing, by name or glob. A pattern's own name stands for its position."""
        positions = {pattern.name: pattern.position for pattern in self._plan.patterns}
        balloons = {}
        for keys, written in checked_entries(table, faults):
            name = ".".join(keys)
            number = faults.at(*keys).attempt(partial(_balloon, name, written))
            target = faults.at(*keys).attempt(
                partial(self._size_or_glob, positions.get(name, name), "balloon")
            )
            if target and number:
                balloons[target] = number
        return balloons

    def _fitting(self, name: str) -> list[str]:
        if target := self._names.exactly(name):
            return [target.name]
        pattern = glob(name)
        return [offered for offered in self._offered if pattern.match(caseless(offered))]

    def _check_alias(self, written: str, name: object) -> None:
        if not isinstance(name, str):
            raise InputError(Message("spec_name.alias_not_text", written=written))
        if name.count("*") > glob(written).groups:
            raise InputError(Message("spec_name.alias_stars", name=name, written=written))
        if name in COLUMNS or "*" in name or self._lost.may_include(name):
            return
        if self._names.resolve(name) is None:
            hint = suggestion(name, self._offered)
            raise InputError(Message("spec_name.alias", written=written, name=name, hint=hint))

    def _size_or_glob(self, name: str, error: str) -> str:
        """A name that the spec lacks is refused only if it looks misspelt: a file may bring its own names."""
        if target := self._names.exactly(name):
            return target.name
        if "*" in name or self._lost.may_include(name):
            return name
        pattern_name, _, kind = name.partition(".")
        for pattern in self._plan.patterns:
            if pattern.name == pattern_name and (kind == "diameter" or pattern.has(kind)):
                return f"{pattern_name}.*.{kind}"
        if nearest(name, self._offered, cutoff=_MISSPELT):
            hint = suggestion(name, self._offered, cutoff=_MISSPELT)
            raise InputError(Message(f"spec_name.{error}", name=name, hint=hint))
        return name


def _expanded_uncertainty(name: str, written: object) -> float:
    value = number_in(name, written) if isinstance(written, str) else written
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < _LARGEST_UNCERTAINTY:
        raise InputError(Message("spec_name.uncertainty", name=name))
    return float(value)


def _balloon(name: str, written: object) -> str:
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise InputError(Message("spec_name.balloon_number", name=name))
    return tidy(str(written))
