"""The faults of a spec, each with its field, and how they are gathered."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from typing import Self, TypeVar

from qc.core.errors import InputError
from qc.core.place import Place
from qc.core.text import printable
from qc.wording import Message, Voice

T = TypeVar("T")

Field = tuple[str | int, ...]
"""The keys that lead to a value, with positions from 0: ("holes", 0, "diameter"). The whole file is ()."""


@dataclass(frozen=True, kw_only=True)
class Fault:
    """One thing to mend."""

    field: Field
    message: Message | str
    """The cause and the cure, without the place: what a form shows beside the field."""
    table: Message | str = ""
    """The table, as a person would look for it: [[holes]] "flange"."""
    place: Place | None = None

    @property
    def line(self) -> int | None:
        """From 1. For a key that is missing, the line of its table."""
        return self.place.row if self.place else None

    def worded(self, voice: Voice) -> str:
        """The place, the cause and the cure, in one line."""
        pieces = [voice.text(self.table), voice.text(self.message)]
        if self.place:
            pieces.insert(0, self.place.worded(voice))
        return printable(": ".join(filter(None, pieces)))


class SpecError(InputError):
    """All the faults of a spec, in the order of its lines. Its own key and place are those of the first."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults[0].message, self.faults[0].place)

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[Fault, ...]]]:
        return type(self), (self.faults,)

    def worded(self, voice: Voice) -> str:
        """One fault a line."""
        return "\n".join(fault.worded(voice) for fault in self.faults)


class FieldError(InputError):
    """What a step raises about one key of the table that it was given."""

    def __init__(self, name: str, message: Message | str) -> None:
        super().__init__(message)
        self.name = name


@contextmanager
def about(name: str) -> Iterator[None]:
    """Lay any `InputError` that is raised inside to this key."""
    try:
        yield
    except InputError as error:
        raise FieldError(name, _message_of(error)) from None


class Faults:
    """Gathers a file's faults. `at` gives a view from one of its tables or keys, which adds to the same list.

    A check names the keys that it rests on, and is left out if one of them is at fault.
    So one mistake is reported once.
    """

    def __init__(self) -> None:
        self.field: Field = ()
        self.found: list[Fault] = []
        self._table: Message | str = ""
        self._unsound: set[Field] = set()
        self._unreadable: set[Field] = set()

    def at(self, *keys: str | int, table: Message | str = "") -> "Faults":
        """The view from a field inside this one. `table` is what its faults call their table."""
        view = copy(self)
        view.field = (*self.field, *keys)
        view._table = table or self._table
        return view

    def in_table(self, name: str) -> "Faults":
        """The view from the table `[name]`."""
        return self.at(name, table=f"[{name}]")

    def whole_file(self) -> "Faults":
        """The view from outside all tables."""
        view = copy(self)
        view.field, view._table = (), ""
        return view

    def add(self, message: Message | str, place: Place | None = None) -> None:
        """Note a fault of this field."""
        self.doubt()
        if self._unreadable.isdisjoint(leading_to(self.field)):
            fault = Fault(field=self.field, message=message, table=self._table, place=place)
            if fault not in self.found[-1:]:  # a second try at one table may meet the same fault
                self.found.append(fault)

    def doubt(self) -> None:
        """Let no check rest on this field, as when a misspelt key was meant for it."""
        self._unsound.update(leading_to(self.field))

    def close(self) -> None:
        """Take no more faults of this field, as its value could not even be read."""
        self._unreadable.add(self.field)

    def sound(self, *keys: str | int) -> bool:
        """Whether nothing is at fault in these keys; with none named, in this whole field."""
        if not keys:
            return self.field not in self._unsound
        return all((*self.field, key) not in self._unsound for key in keys)

    def attempt(self, step: Callable[[], T], needs: Iterable[str] = ()) -> T | None:
        """What a step gives. None if it finds a fault, which is noted, or if a key that it needs has one."""
        if not all(map(self.sound, needs)):
            return None
        try:
            return step()
        except FieldError as error:
            self.at(error.name).add(error.message)
        except InputError as error:
            self.add(_message_of(error))
        return None


def leading_to(field: Field) -> list[Field]:
    """The field itself, and then each that holds it, out to the whole file."""
    return [field[:length] for length in range(len(field), -1, -1)]


def _message_of(error: InputError) -> Message | str:
    if error.place is None:
        return error.message
    return Message("error.within", place=error.place, error=error.message)
