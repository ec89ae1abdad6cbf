"""Which records are wanted, and the pages in which they come."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic, TypeVar

from qc.records.record import Verdict

T = TypeVar("T")

LARGEST_PAGE = 500
"""A page's lots are named in one query, and old builds of SQLite take at most 999 values in one."""


@dataclass(frozen=True, kw_only=True)
class Filter:
    """Conditions that must all hold. Names match whatever their case and spacing; both days are included."""

    supplier: str | None = None
    """An empty name finds the lots without a supplier."""
    part: str | None = None
    lot: str | None = None
    verdict: Verdict | None = None
    text: str | None = None
    """Some of the lot's id, the supplier or the part."""
    instrument: str | None = None
    """The id of one that was used."""
    start: datetime.date | None = None
    end: datetime.date | None = None


class Order(Enum):
    """The order of records, by their numbers."""

    OLDEST_FIRST = auto()
    NEWEST_FIRST = auto()


@dataclass(frozen=True, kw_only=True)
class Paging:
    """Which page is wanted.

    It begins after a record, not at an offset. So a late page costs no more than the first, and records
    that are added meanwhile shift nothing.
    """

    size: int = LARGEST_PAGE
    order: Order = Order.OLDEST_FIRST
    after: int | None = None
    """The number of the last record on the page before."""

    def __post_init__(self) -> None:
        if not 1 <= self.size <= LARGEST_PAGE:
            raise ValueError(f"a page holds 1 to {LARGEST_PAGE} records, not {self.size}")


@dataclass(frozen=True, kw_only=True)
class Page(Generic[T]):
    """Some of what a filter finds."""

    items: tuple[T, ...]
    following: Paging | None
    """How to ask for the next page; None if this is the last."""


def all_pages(fetch: Callable[[Paging], Page[T]]) -> Iterator[T]:
    """The items of every page, oldest first."""
    paging: Paging | None = Paging()
    while paging is not None:
        page = fetch(paging)
        yield from page.items
        paging = page.following
