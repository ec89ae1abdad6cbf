"""The supplier audit's command."""

import datetime
from pathlib import Path

import click

from qc.cli import console, options
from qc.wording import Voice


@click.command()
@options.text("--supplier", "NAME")
@options.text("--part", "NUMBER")
@options.period
@options.destination
@options.as_json
def audit(
    supplier: str | None,
    part: str | None,
    start: datetime.date | None,
    end: datetime.date | None,
    out: Path,
    db: str | None,
    lang: str,
    lab: Path | None,
    as_json: bool,
) -> None:
    """Write a supplier audit from the records, as PDF and JSON."""
    from qc.report.audit import as_text
    from qc.services import audit as service
    from qc.services import saving

    scope = service.Scope(supplier=supplier, part=part, start=start, end=end)
    made = service.audit(options.store_of(db, out), scope, service.find_lab(lab, Path()), lang)
    paths = saving.write_together(out, made.files)

    voice = Voice(lang)
    console.tell_warnings(map(voice, made.warnings), voice)
    if as_json:
        console.say_json(made.document)
    else:
        written = [voice("terminal.written", path=path) for path in paths]
        console.say([*as_text(made.document, voice), "", *written])
