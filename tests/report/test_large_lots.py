"""Past 1,000 parts the report leaves the single readings to the JSON."""

import hashlib
import json
from pathlib import Path

import pypdf
import pytest

from tests.helpers import LENGTH, sheet


@pytest.mark.parametrize(("count", "is_printed"), [(1000, True), (1001, False)])
def test_every_reading_is_stored_and_every_failure_is_printed(run, write, count, is_printed):
    lengths = [10.25 if part in (499, 500, count - 1) else 10 + part % 7 / 100 for part in range(count)]
    lot = write(
        "lot.csv", sheet(("part", "length"), *((f"P{part}x", own) for part, own in enumerate(lengths)))
    )
    ran = run("inspect", write("spec.toml", LENGTH), lot, "--json")

    stored = Path("reports/lot.json").read_bytes()
    assert ran.status == 1 and json.loads(stored) == ran.json
    assert [own["value"] for part in ran.json["parts"] for own in part["results"]] == pytest.approx(lengths)
    text = " ".join(page.extract_text() for page in pypdf.PdfReader("reports/lot.pdf").pages)
    assert "P500x" in text and f"P{count - 1}x" in text
    assert ("P777x" in text, hashlib.sha256(stored).hexdigest() in text) == (is_printed, not is_printed)
