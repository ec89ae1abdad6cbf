"""All that release 1.0.0 offered still works. Things may be added, and sentences worded anew."""

import json
from pathlib import Path

import pytest

from tests import released
from tests.helpers import DATA, LENGTH, pages

RELEASED = json.loads((DATA / "released.json").read_text(encoding="utf-8"))

# The release took a double-cut sprocket for large rollers, whose seats would overlap.
(_IMPOSSIBLE,) = (spec for spec in RELEASED["specs"] if 'cut = "double"\nroller = "large"' in spec)
RELEASED["specs"][_IMPOSSIBLE] = [{"status": 2}, {"status": 2}]


def losses(then, now, where=""):
    """What the release had that is now missing or different."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            if key in now:
                yield from losses(then[key], now[key], f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for at, pair in enumerate(zip(then, now, strict=True)):
            yield from losses(*pair, f"{where}/{at}")
    elif now != (pytest.approx(then, rel=1e-9, abs=1e-12) if isinstance(then, float) else then):
        yield f"{where} was {then!r}, and is {now!r}"


@pytest.mark.parametrize("section", released.SECTIONS)
def test_nothing_released_is_lost(section):
    assert list(losses(RELEASED[section], released.SECTIONS[section]())) == []


@pytest.mark.parametrize(
    ("now", "count"),
    [({"a": [1.5], "new": 0}, 0), ({}, 1), ({"a": []}, 1), ({"a": [1.5001]}, 1), ({"a": ["1.5"]}, 1)],
)
def test_the_comparison_allows_only_new_keys(now, count):
    assert len(list(losses({"a": [1.5]}, now))) == count


def test_the_environment_names_the_store_and_the_laboratory(run, write, monkeypatch):
    monkeypatch.setenv("QC_DB", "elsewhere.db")
    monkeypatch.setenv("QC_LAB", write("settings/lab.txt", 'name = "Bench Nine"\n'))
    assert run("inspect", write("s.toml", LENGTH), write("a.csv", "length\n10\n")).status == 0
    assert Path("elsewhere.db").exists()
    assert "Bench Nine" in pages("reports/a.pdf")[0]


def test_qc_debug_shows_the_traceback(run, monkeypatch):
    monkeypatch.setenv("QC_DEBUG", "1")
    ran = run("limits", "none.toml")
    assert ran.status == 2
    assert "Traceback" in ran.err


@pytest.mark.parametrize("flag", ["-h", "--help"])
def test_both_flags_give_help(run, flag):
    ran = run("records", "list", flag)
    assert ran.status == 0
    assert "--supplier" in ran.out
