"""The commands for before measuring: a spec, its limits, the sample size, and a sheet to fill in."""

from pathlib import Path

import click

from qc.cli import console, options
from qc.cli.options import LOT_SIZE, PATH
from qc.wording import Voice

KINDS = ("sprocket", "holes", "chain", "bearing", "dimension", "lab")


@click.command()
@click.argument("kind", type=click.Choice(KINDS, case_sensitive=False))
@options.output
@options.lang
def new(kind: str, output: Path | None, lang: str) -> None:
    """Print a commented spec, or the laboratory's settings."""
    from qc.services import preparing

    starter = preparing.new(kind, lang)
    if output:
        _write(output, starter.content, Voice(lang))
    else:
        console.say_file(starter.content.decode())


@click.command()
@options.spec
@options.lang
@options.as_json
def limits(spec: Path, lang: str, as_json: bool) -> None:
    """Show every limit, with its clause, its basis and its arithmetic."""
    from qc.report import limits as view
    from qc.services import preparing
    from qc.services.files import SpecFile

    plan = preparing.limits(SpecFile.at(spec))
    voice = Voice(lang)
    console.tell_warnings(map(voice, plan.notes), voice)
    if as_json:
        console.say_json(view.as_json(plan, voice))
    else:
        console.say(view.as_text(plan, voice))


@click.command()
@options.spec
@click.option("--parts", type=click.IntRange(1, 100_000), default=5, metavar="N")
@options.output
@click.option("--element-sizes", is_flag=True)
@click.option("--calipers", is_flag=True)
@options.lang
def template(
    spec: Path, parts: int, output: Path | None, element_sizes: bool, calipers: bool, lang: str
) -> None:
    """Write a blank sheet for the bench."""
    from qc.report import spreadsheet
    from qc.services import preparing
    from qc.services.files import SpecFile

    asked = preparing.template(SpecFile.at(spec), lang=lang, element_sizes=element_sizes, calipers=calipers)
    if output:
        _write(output, preparing.blank_sheet(asked, parts, output), Voice(lang))
    else:
        console.say_file(spreadsheet.as_csv(asked.a_row_a_part(parts)))


@click.command()
@click.argument("spec", type=PATH, required=False)
@click.option("--lot-size", type=LOT_SIZE, metavar="N", required=True)
@click.option("--aql", type=options.Number(), metavar="AQL")
@click.option("--level", metavar="LEVEL")
@click.option("--severity", type=click.Choice(["normal", "tightened"]))
@options.text("--supplier", "NAME")
@options.db_or_default
@options.lang
@options.as_json
def sample(
    spec: Path | None,
    lot_size: int,
    aql: float | None,
    level: str | None,
    severity: str | None,
    supplier: str | None,
    db: str,
    lang: str,
    as_json: bool,
) -> None:
    """Say how many parts to take from a lot."""
    from qc.report import sample as view
    from qc.services import sampling
    from qc.services.files import SpecFile

    spec_file = SpecFile.at(spec) if spec else None
    choice = sampling.Choice(aql=aql, level=level, severity=severity, supplier=supplier or "", db=db)
    found = sampling.sample(spec_file, lot_size, choice)
    voice = Voice(lang)
    console.tell_warnings(map(voice, found.warnings), voice)
    if as_json:
        console.say_json(view.as_json(found, voice))
    else:
        console.say(view.as_text(found, voice))


def _write(path: Path, content: bytes, voice: Voice) -> None:
    from qc.services import saving

    saving.write_new(path, content)
    console.say(voice("terminal.written", path=path))


COMMANDS = (new, limits, template, sample)
