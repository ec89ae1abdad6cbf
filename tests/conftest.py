import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import qc
from qc import spec as specs
from qc.cli import main
from qc.report.limits import as_json
from tests.helpers import PART, ROOT

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def bench(tmp_path, monkeypatch):
    """Every test works in an empty folder, apart from the user's own settings."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, (str(ROOT), os.environ.get("PYTHONPATH")))))
    for name in ("QC_DB", "QC_LAB", "QC_LANG", "QC_DEBUG"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def write():
    def write(name, content):
        if name.endswith(".toml") and Path(name).name != "lab.toml" and "[part]" not in content:
            content = PART + content
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write


@pytest.fixture
def judge(write):
    """Judge the contents of files by the text of a spec."""

    def judge(spec, *contents, **options):
        files = [write(f"lot{number or ''}.csv", content) for number, content in enumerate(contents)]
        return qc.inspect(write("spec.toml", spec), files, **options)

    return judge


@pytest.fixture
def limits():
    """A spec's limits by name; a pattern is under its own name."""

    def limits(spec):
        found = as_json(specs.from_bytes((PART + spec).encode(), Path("spec.toml")))
        return {row["name"]: row for row in found["characteristics"] + found["patterns"]}

    return limits


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """The command, in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Ran(stopped.value.code, *capsys.readouterr())

    return run
