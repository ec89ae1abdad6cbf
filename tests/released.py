"""What a release of lotqc offers and gives, as data. It uses only the public interface.

`tests/data/released.json` is the output of this file, run on release 1.0.0 (commit a75090e):

    PYTHONPATH=CHECKOUT_OF_THE_RELEASE python -P tests/released.py > tests/data/released.json

It is never made anew from a later version, since it is what later versions are held to.
"""

import contextlib
import csv
import inspect
import io
import json
import os
import shutil
import tempfile
from pathlib import Path

import click

import qc
from qc.cli import commands, main

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ("bearing-6205", "chain-c216a", "plate", "sprocket-1785", "sprocket-208b")

WORDED = {"derivation", "reasons", "warnings", "message", "plan", "place", "shapes", "passed_over"}
"""Keys whose values are sentences, which may be worded anew."""
VARYING = {"version", "hash", "previous", "recorded_at", "issued", "sha256"}
"""Keys whose values go by the version, the clock or a checkout's line ends."""

_TCVN_6375 = '[sprocket]\nstandard = "TCVN 6375"\nchain = "208B"\nteeth = 19\n'
_TCVN_1785 = '[sprocket]\nstandard = "TCVN 1785"\nchain = "CL-19.05-25000"\nteeth = 20\n'
_HOLES = '[[holes]]\nname = "f"\ndiameter = 9\n'
_RECTANGLE = "at = [[0, 0], [80, 0], [80, 50], [0, 50]]\n"
_LENGTH = '[[dimension]]\nname = "length"\nnominal = 10\ntolerance = "±0.1"\n'

SPECS = [
    'name = "Sprocket"\nrevision = 2\ndrawing = "D-7"\n' + _TCVN_6375 + 'bore = 25\nbore_tolerance = "H7"\n',
    _TCVN_6375 + 'cut = "single"\nroller = "small"\nwelded = true\nfillet = 1.0\n',
    _TCVN_6375 + 'cut = "double"\nroller = "large"\nwidth_factor = 0.93\n',
    _TCVN_6375 + '[limits.over_pins]\ntolerance = "0/-0.1"\n[limits.radial_runout]\nupper = 0.1\n',
    _TCVN_6375 + '[limits.root_diameter]\nnominal = 145.8\nlower = 145.6\nupper = 145.8\nunit = "mm"\n',
    _TCVN_1785 + 'class = 1\nprofile = "concentric"\nmaterial = "carbon steel"\ntip_factor = 0.5\n',
    _TCVN_1785 + 'class = 2\nprofile = "offset"\nmaterial = "cast steel"\n[inspection]\npitches = 5\n',
    _TCVN_1785 + 'class = 3\nprofile = "arc"\nmaterial = "alloy steel"\n',
    _TCVN_1785 + 'class = 3\nmaterial = "cast iron"\nstarts = 1\n',
    _TCVN_1785 + 'class = 3\nmaterial = "polyamide"\n',
    '[sprocket]\nstandard = "TCVN 1785"\nteeth = 20\nclass = 2\npitch = 19.05\nroller_diameter = 11.91\n'
    "inner_width = 12.7\nstrands = 2\nstrand_spacing = 22.78\n",
    '[sprocket]\nstandard = "TCVN 1785"\nteeth = 21\nclass = 2\npitch = 38.1\nroller_diameter = 11.91\n'
    "inner_width = 12.7\nstarts = 2\n",
    '[sprocket]\nstandard = "ISO 606"\nchain = "08B"\nteeth = 21\n',
    '[chain]\ndesignation = "208A"\npitches = 24\nroller = "small"\nfastener = "one end"\n',
    '[chain]\ndesignation = "C216A"\nroller = "large"\nattachments = "K1"\nfastener = "headed pin"\n',
    '[chain]\ndesignation = "C216A"\nattachments = "K2"\nfastener = "both ends"\n',
    '[bearing]\nseries = "02"\nbore = 25\ncapped = true\n',
    *(
        f'[bearing]\ndesignation = 6205\nclass = "{grade}"\n'
        for grade in ("Normal", "P0", "P6", "P5", "P4", "P2")
    ),
    _HOLES
    + 'fastener = 8\njoint = "A"\nclearance_share = 0.8\nround = "down"\ndatum = "holes"\n'
    + _RECTANGLE,
    _HOLES
    + 'fastener = 8\njoint = "B"\nround = "nearest"\ndatum = "planes"\nreferee = "gauge"\n'
    + _RECTANGLE,
    _HOLES + 'delta = 0.3\ndatum = "centre"\ncentre = [40, 25]\nreferee = "computed"\n' + _RECTANGLE,
    _HOLES + 'delta = 0.3\ndatum = "plane"\ndependent = false\nat = [[0, 10], [30, 10], [60, 10]]\n',
    _HOLES + 'delta = 0.3\nbase_hole = 1\ntolerance = "H12"\ncircle = { diameter = 200, count = 12 }\n',
    _HOLES + "delta = 0.3\ncircle = { diameter = 50, count = 4, start = 45, centre = [1, 2] }\n",
    '[[dimension]]\nname = "mass"\nlower = 1\nupper = 2\nunit = "kg"\n'
    '[[dimension]]\nname = "look"\nattribute = true\n',
    _LENGTH
    + '[[material_condition]]\nname = "p"\nsize = "length"\nfeature = "hole"\ncondition = "maximum"\n',
    _LENGTH + '[[material_condition]]\nname = "p"\nsize = "length"\nfeature = "shaft"\ncondition = "least"\n',
    _LENGTH + '[inspection]\nrequire = ["len*"]\nignore = ["mass"]\nunits = "in"\nencoding = "cp1258"\n',
    _LENGTH + '[aliases]\nL = "length"\n[uncertainty]\nlength = 0.01\n[acceptance]\nrule = "guarded"\n',
    _LENGTH + '[acceptance]\nsample_size = 8\naccept = 1\nrule = "simple"\n',
    _LENGTH + '[acceptance]\naql = 1.0\nseverity = "tightened"\n',
    *(
        _LENGTH + f'[acceptance]\naql = 2.5\nseverity = "normal"\nlevel = "{level}"\n'
        for level in ("S-1", "S-2", "S-3", "S-4", "I", "II", "III")
    ),
]
"""Between them they have every key of a spec, and every word that a key may take."""

_FILES = {
    "s.toml": '[part]\nnumber = "P-1"\n' + _LENGTH,
    "guarded.toml": '[part]\nnumber = "P-2"\n'
    + _LENGTH
    + '[uncertainty]\nlength = 0.02\n[acceptance]\nrule = "guarded"\n',
    "accept.csv": "part,length\n1,10.1\n",
    "reject.csv": "part,length\n1,10.11\n",
    "hold.csv": "part,length\n1,10\n2,\n",
    "error.csv": "part,length\n1,ten\n",
    "claimed.csv": "part,characteristic,value,lower,upper,result\n1,length,10.15,9.8,10.2,PASS\n",
    "settings.toml": 'name = "Lab"\naddress = "Hanoi"\nlogo = "logo.png"\ninstruments = ["CMM"]\n'
    'authorised_by = "Lan"\n',
}
_DAY = "--date 2026-03-16"
_SPROCKET = "specs/sprocket-208b.toml"
COMMAND_LINES = [
    *(f"limits specs/{name}.toml --json" for name in SAMPLES),
    *(f"read specs/{name}.toml sample_measurements/{name}.csv --json" for name in SAMPLES),
    *(f"inspect specs/{name}.toml sample_measurements/{name}.csv {_DAY} --json" for name in SAMPLES),
    *(f"sample specs/{name}.toml --lot-size 120 --json" for name in SAMPLES),
    *(f"inspect s.toml {name}.csv {_DAY} --dry-run --json" for name in ("accept", "reject", "hold", "error")),
    *(
        f"new {kind} -o new-{kind}.toml"
        for kind in ("sprocket", "holes", "chain", "bearing", "dimension", "lab")
    ),
    f"inspect guarded.toml claimed.csv {_DAY} --dry-run --json --lang vi",
    "read accept.csv --json",
    "sample --aql 0.65 --level I --severity tightened --lot-size 500 --json",
    f"batch {_SPROCKET} sample_measurements/history --jobs 1 {_DAY} --json",
    f"batch s.toml accept.csv hold.csv error.csv --jobs 1 {_DAY} --dry-run --json",
    f"inspect s.toml reject.csv --lot L --lot-size 1 --supplier S --inspector I {_DAY}"
    " --lab settings.toml --json",
    f"inspect s.toml accept.csv --lot L --lot-size 1 --supplier S {_DAY} --reason remeasured --json",
    "records dispose 1 use-as-is --by Lan --reason why",
    "records list --json",
    "records list --supplier S --part P-1 --lot L --verdict accept --from 2026-01-01 --to 2026-12-31 --json",
    "records show 1 --json",
    "records show none",
    "records verify --rejudge 1",
    "records verify --head 00",
    "records export 1 --out handed",
    "audit --from 2020-01-01 --to 2026-12-31 --json",
    "audit --supplier S --part P-1 --from 2026-01-01 --to 2026-12-31 --json",
    "nonsense",
]
"""They run in this order, in one folder."""


def command_interface(command=commands, path="qc"):
    """Each command's arguments in their order, and its options by flag."""
    arguments = [_parameter(given) for given in command.params if isinstance(given, click.Argument)]
    flags = {
        flag: _parameter(given)
        for given in command.params
        if isinstance(given, click.Option)
        for flag in given.opts
    }
    found = {path: {"arguments": arguments, "flags": flags}}
    for name, below in getattr(command, "commands", {}).items():
        found |= command_interface(below, f"{path} {name}")
    return found


def _parameter(given):
    found = {"required": given.required, "count": given.nargs, "repeats": given.multiple}
    found["is_switch"] = getattr(given, "is_flag", False)
    if given.envvar:
        found["environment"] = given.envvar
    if isinstance(given.type, click.Choice):
        found["choices"] = dict.fromkeys(given.type.choices, True)
        found["minds_case"] = given.type.case_sensitive
    if isinstance(given.type, click.IntRange):
        found["range"] = [given.type.min, given.type.max]
    return found


def python_interface():
    """The public names, and how `inspect` is called."""
    parameters = inspect.signature(qc.inspect).parameters
    return {
        "names": dict.fromkeys(qc.__all__, True),
        "inspect": {
            name: {"kind": given.kind.name, "default": repr(given.default)}
            for name, given in parameters.items()
        },
        "first_arguments": list(parameters)[:2],
        "inspection_is_a_dict": issubclass(qc.Inspection, dict),
        "verdict": qc.Inspection(verdict="hold").verdict,
        "error_is_a_value_error": issubclass(qc.InputError, ValueError),
    }


def spec_results():
    """The limits and the sample that each spec gives."""
    found = {}
    for spec in SPECS:
        Path("spec.toml").write_text('[part]\nnumber = "P"\n' + spec, encoding="utf-8")
        found[spec] = [
            _outcome("limits spec.toml --json"),
            _outcome("sample spec.toml --lot-size 120 --json"),
        ]
    return found


def command_results():
    """The exit status and the JSON of each command line, and the files that they leave."""
    _lay_out_files()
    found = {line: _outcome(line) for line in COMMAND_LINES}
    written = [*Path("reports").iterdir(), *Path("handed").rglob("*")]
    found["files"] = {path.as_posix(): True for path in sorted(written)}
    found["index"] = _rows("handed/records.csv")[0]
    return found


def csv_results():
    """The columns of each sample's blank sheet, and the rows of its export."""
    _lay_out_files()
    found = {}
    for name in SAMPLES:
        for flags in ("", "--element-sizes"):
            _outcome(f"template specs/{name}.toml --output {name}{flags}.csv --parts 2 {flags}")
            header = next(row for row in _rows(f"{name}{flags}.csv") if row[:1] == ["part"])
            found[f"template {name} {flags}"] = ",".join(header)
        _outcome(f"inspect specs/{name}.toml sample_measurements/{name}.csv --export {name}-results.csv")
        found[f"export {name}"] = [",".join(row) for row in _rows(f"{name}-results.csv")[:8]]
    return found


def _lay_out_files():
    for folder in ("specs", "sample_measurements"):
        shutil.copytree(ROOT / folder, folder)
    shutil.copy(ROOT / "reports" / "example.png", "logo.png")
    for name, text in _FILES.items():
        Path(name).write_text(text, encoding="utf-8")


def _rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def _outcome(line):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            main(line.split())
        except SystemExit as end:
            found = {"status": end.code}
    if "--json" in line and out.getvalue():
        found["json"] = json.loads(out.getvalue().replace("\\\\", "/"), object_hook=_without_sentences)
    return found


def _without_sentences(entry):
    """Of a sentence, and of what varies, only the key is kept."""
    return entry | dict.fromkeys(entry.keys() & (WORDED | VARYING))


SECTIONS = {
    "commands": command_interface,
    "python": python_interface,
    "specs": spec_results,
    "results": command_results,
    "csv": csv_results,
}


def _print_snapshot():
    """An entry a line."""
    sections = []
    for name, section in SECTIONS.items():
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            entries = section().items()
        lines = [json.dumps({key: value}, separators=(",", ":"))[1:-1] for key, value in entries]
        sections.append(f'"{name}":{{\n' + ",\n".join(lines) + "\n}")
    print("{" + ",\n".join(sections) + "}")


if __name__ == "__main__":
    for variable in ("QC_DB", "QC_LAB"):
        os.environ.pop(variable, None)
    _print_snapshot()
