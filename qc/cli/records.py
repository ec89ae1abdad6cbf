"""The commands on stored records."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qc.cli import console, options
from qc.cli.options import PATH
from qc.core.errors import InputError

if TYPE_CHECKING:
    from qc.records.database import Database

_DEFAULT = f"reports/{options.STORE}"
_db: Callable[..., Any] = options.db(_DEFAULT)
_filters = options.together(
    options.text("--supplier", "NAME", "Only this supplier's."),
    options.text("--part", "NUMBER", "Only this part's."),
    options.text("--lot", "ID", "Only this lot's."),
    click.option("--verdict", type=click.Choice(["accept", "reject", "hold"], case_sensitive=False)),
    options.period,
)


def _open(db: str | None) -> "Database":
    from qc.records.database import Database

    return Database(db or _DEFAULT)


@click.group()
def records() -> None:
    """List, show, verify and export the acceptance records, and add dispositions.

    \b
    Example:
      qc records list --verdict reject
    """


@records.command("list")
@_filters
@_db
@options.as_json
def list_(db: str | None, as_json: bool, **wanted: Any) -> None:
    """List the inspections, oldest first.

    \b
    Example:
      qc records list --supplier "Supplier A" --from 2026-01-01
    """
    from qc.records import queries
    from qc.report import terminal

    with _open(db) as database, database.reading() as connection:
        entries = queries.listing(connection, queries.Filter(**wanted))
    if as_json:
        console.say_json(entries)
    else:
        console.say(terminal.records(entries))


@records.command()
@click.argument("record")
@_db
@options.as_json
def show(record: str, db: str | None, as_json: bool) -> None:
    """Show one inspection, by its number or by its lot's id.

    \b
    Example:
      qc records show 1
    """
    from qc.records import queries
    from qc.report import terminal

    with _open(db) as database, database.reading() as connection:
        row = queries.find(connection, record)
        document = queries.document(connection, row)
        entries = queries.listing(connection, queries.Filter(part=row["part"], lot=row["lot"]))
    if as_json:
        console.say_json(document)
    else:
        console.say(
            terminal.record(next(entry for entry in entries if entry["number"] == row["number"]), document)
        )


@records.command()
@click.option(
    "--pdf", "pdfs", type=PATH, multiple=True, metavar="FILE", help="Also tell whether this PDF was issued."
)
@click.option(
    "--rejudge",
    multiple=True,
    metavar="RECORD",
    help='Also judge this record again from its stored inputs; or "all".',
)
@click.option("--head", metavar="HASH", help="Also check that a hash noted earlier is still in the chain.")
@_db
def verify(pdfs: tuple[Path, ...], rejudge: tuple[str, ...], head: str | None, db: str | None) -> int:
    """Check that no record was edited, removed or reordered. The exit status is 1 if one was.

    \b
    Example:
      qc records verify --rejudge all
    """
    from qc.core.files import read_bytes, sha256
    from qc.records import chain, queries

    with _open(db) as database, database.reading() as connection:
        found = chain.check(connection)
        problems, notes = list(found.problems), []
        entries = {} if problems else {e["number"]: e for e in queries.listing(connection, queries.Filter())}
        for pdf in pdfs:
            number = found.reports.get(sha256(read_bytes(pdf, 2**31)))
            later = entries.get(number, {}).get("replaced_by")
            if number is None:
                problems.append(f"{pdf} was not issued from these records, or has been changed since")
            else:
                notes.append(
                    f"{pdf} is the report of record {number}"
                    + (f", which record {later} has replaced." if later else ".")
                )
        if head and head.strip().lower() not in found.hashes:
            problems.append(f"no record has the hash {head}: the chain has been cut or rewritten since")
        for name in (map(str, entries) if "all" in rejudge else rejudge) if entries else ():
            from qc.services import archive

            row = queries.find(connection, name)
            problems += (differences := archive.rejudge(connection, row))
            notes += (
                [] if differences else [f"Record {row['number']}, judged again, gives the same verdicts."]
            )
    whole = (
        []
        if found.problems
        else [f"The chain is whole: {found.count} records. The last one's hash is {found.head}."]
    )
    console.say([*whole, *notes, *(f"CHANGED: {problem}" for problem in problems)])
    return int(bool(problems))


@records.command()
@click.argument("names", nargs=-1, metavar="[RECORD]...")
@_filters
@click.option("--out", type=PATH, default="export", metavar="DIR", help="Where they go. Default: export.")
@_db
def export(names: tuple[str, ...], out: Path, db: str | None, **wanted: Any) -> None:
    """Write records out: each one's report, JSON, spec and inputs, and an index for Excel.

    \b
    Example:
      qc records export --supplier "Supplier A" --out for-the-auditor
    """
    from qc.records import queries
    from qc.services import archive

    with _open(db) as database, database.reading() as connection:
        numbers = {queries.find(connection, name)["number"] for name in names}
        entries = [
            e
            for e in queries.listing(connection, queries.Filter(**wanted))
            if not names or e["number"] in numbers
        ]
        if not entries:
            raise InputError("no record fits; `qc records list` shows them")
        console.say(f"Written: {path}" for path in archive.export(connection, entries, out))


@records.command()
@click.argument("record")
@click.argument("disposition", type=click.Choice(["use-as-is", "rework", "return"], case_sensitive=False))
@options.text("--by", "NAME", "Who decided.", required=True)
@options.text("--reason", "TEXT", "Why.", required=True)
@_db
def dispose(record: str, disposition: str, by: str, reason: str, db: str | None) -> None:
    """Record what is to be done with a lot. Its verdict stays.

    \b
    Example:
      qc records dispose 1 return --by "Quality manager" --reason "Pitch out of limits"
    """
    from qc.records import queries, store

    if not (by.strip() and reason.strip()):
        raise InputError("a disposition needs who decided (--by) and why (--reason)")
    with _open(db) as database, database.writing() as connection:
        row = queries.find(connection, record)
        number = store.add_disposition(connection, row, disposition, by, reason)
    console.say(
        f"Recorded as no. {number}: {disposition} for lot {row['lot']} (record {row['number']}). Its verdict"
        f" stays {row['verdict']}."
    )
