"""The commands for before measuring: a spec, its limits, the sample size, and a sheet to fill in."""

import sys
from pathlib import Path

import click

from qc.cli import console, options
from qc.cli.options import PATH
from qc.core.errors import InputError

KINDS = ("sprocket", "holes", "chain", "bearing", "dimension", "lab")


def _write_new(path: Path, content: bytes) -> None:
    from qc.core.files import is_free, write_whole

    if not is_free(path, content):
        raise InputError(f"{path}: exists already, and is not overwritten; choose another name, or delete it")
    write_whole(path, content)
    console.say(f"Written: {path}")


@click.command()
@click.argument("kind", type=click.Choice(KINDS, case_sensitive=False))
@click.option("--output", "-o", type=PATH, metavar="FILE", help="Write it to a file, not to the screen.")
def new(kind: str, output: Path | None) -> None:
    """Print a commented spec that works as it is; or, with lab, the laboratory's settings.

    \b
    Example:
      qc new sprocket --output part.toml
    """
    text = (Path(__file__).parent.parent / "spec" / "starters" / "en" / f"{kind}.toml").read_text(
        encoding="utf-8"
    )
    if output:
        _write_new(output, text.encode())
    else:
        console.say(text.splitlines())


@click.command()
@options.spec
@options.as_json
def limits(spec: Path, as_json: bool) -> None:
    """Show every limit, with its clause, its basis and its arithmetic.

    \b
    Example:
      qc limits part.toml
    """
    from qc import spec as specs
    from qc.report import limits as shown
    from qc.wording import Voice

    plan = specs.load(spec)
    console.warn(map(Voice(), plan.notes))
    if as_json:
        console.say_json(shown.as_json(plan))
    else:
        console.say(shown.as_text(plan))


@click.command()
@options.spec
@click.option(
    "--parts", type=click.IntRange(1, 100_000), default=5, metavar="N", help="How many rows. Default: 5."
)
@click.option(
    "--output", "-o", type=PATH, metavar="FILE", help="A .csv or .xlsx file. Default: CSV on the screen."
)
@click.option(
    "--element-sizes", is_flag=True, help="For holes, ask for distances and angles, not coordinates."
)
@options.lang
def template(spec: Path, parts: int, output: Path | None, element_sizes: bool, lang: str) -> None:
    """Write a blank sheet for the bench, which `qc inspect` reads back.

    \b
    Example:
      qc template part.toml --parts 8 --output lot.xlsx
    """
    from qc import spec as specs
    from qc.report import spreadsheet
    from qc.report import template as blank

    plan = specs.load(spec)
    if not plan.characteristics:
        raise InputError(f"{spec}: names nothing to measure; add [sprocket], [[holes]] or [[dimension]]")
    sheet = blank.sheet(plan, parts, lang, element_sizes)
    if output:
        _write_new(output, spreadsheet.as_bytes(sheet, output))
    elif sys.stdout.isatty():
        console.say(spreadsheet.as_csv(sheet).splitlines())
    else:  # on its way to a file, where it must be UTF-8 whatever the console is
        sys.stdout.buffer.write(spreadsheet.as_csv(sheet).encode())


@click.command()
@click.argument("spec", type=PATH, required=False)
@click.option(
    "--lot-size",
    type=click.IntRange(1, 10**9),
    metavar="N",
    required=True,
    help="How many parts the lot has.",
)
@click.option("--aql", type=float, help="In place of the spec's plan.")
@click.option("--level", metavar="LEVEL", help="S-1 to S-4, I, II (the default) or III.")
@click.option("--severity", type=click.Choice(["normal", "tightened"]), help="Default: normal.")
@options.lang
@options.as_json
def sample(
    spec: Path | None,
    lot_size: int,
    aql: float | None,
    level: str | None,
    severity: str | None,
    lang: str,
    as_json: bool,
) -> None:
    """Say how many parts to take from a lot, and what such a sample can miss.

    \b
    Examples:
      qc sample part.toml --lot-size 200
      qc sample --aql 0.65 --lot-size 500
    """
    from qc import spec as specs
    from qc.judge.sampling import plan_for
    from qc.report import sentences
    from qc.spec import rules
    from qc.wording import Voice

    plan, voice = specs.load(spec) if spec else None, Voice(lang)
    given = {
        key: value
        for key, value in {"aql": aql, "level": level, "severity": severity}.items()
        if value is not None
    }
    if plan and plan.acceptance.aql:
        given = {key: getattr(plan.acceptance, key) for key in ("aql", "level", "severity")} | given
    acceptance = plan.acceptance if plan and not given else rules.acceptance(given)
    rule = plan.lot_rule if plan else None
    found = plan_for(acceptance, rule, lot_size)
    if found.sample_size is None and plan is None:
        raise InputError("give a spec, or --aql")
    if found.sample_size is None:
        console.warn([voice("terminal.no_plan")], voice("terminal.warning"))
    if rule and not found.named and lot_size > rule.largest_lot:
        raise InputError(
            Voice()("reason.large_lot", clause=rule.clause, most=rule.largest_lot, size=lot_size)
        )
    size = found.sample_size or lot_size
    if as_json:
        figures = {
            "lot_size": lot_size,
            "sample_size": size,
            "accept": found.accept,
            "limiting_nonconforming": found.limiting,
        }
        console.say_json({"format": 1, **figures, "plan": voice(found.basis)})
        return
    console.say(
        [
            voice("terminal.take", n=size, size=lot_size, accept=found.accept, reject=found.accept + 1),
            f"{voice('label.sampling')}: {voice(found.basis)}",
        ]
    )
    if found.limiting is not None:
        console.say(voice(sentences.risk(lot_size, found.limiting)))


COMMANDS = (new, limits, template, sample)
