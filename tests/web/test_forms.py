"""The part editor and the laboratory's settings, which edit people's own files."""

import io
import re
import tomllib
from pathlib import Path

import pytest

from qc.services.web import part_fields
from qc.wording import Voice
from tests.helpers import FLANGE, LENGTH, ROOT, SPROCKET
from tests.web.visitors import Form, faults

SPECS = sorted(
    path
    for folder in ("qc/spec/starters", "specs")
    for path in (ROOT / folder).rglob("*.toml")
    if path.stem != "lab"
)


def stored(name):
    return tomllib.loads(Path(name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", SPECS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_spec_that_is_saved_unchanged_keeps_every_byte_and_has_a_bench(alone, write, path):
    write("part.toml", path.read_text(encoding="utf-8"))
    before = Path("part.toml").read_bytes()
    assert alone.submit("/part/part/edit?lang=vi").status_code == 303
    assert Path("part.toml").read_bytes() == before
    for method in ("calipers", "coordinates", "element_sizes"):
        begun = alone.post("/lots/new", spec="part", lot="1", supplier="A", size="50", method=method)
        if "method" in faults(begun):
            continue
        bench = alone.get(begun.location)
        assert bench.status_code == 200
        for row in re.findall('<tr data-name="(.*?)"', bench.text)[::4]:
            assert alone.get(begun.location.replace("bench", f"sketch?row={row}")).status_code == 200


def test_an_edit_keeps_comments_and_keys_that_the_form_lacks(alone, write):
    write(
        "part.toml",
        SPROCKET.replace("bore = 25", "bore = 25  # reamed") + FLANGE + LENGTH + '[aliases]\nL1 = "length"\n',
    )
    alone.submit(
        "/part/part/edit", {"sprocket.bore": "25,5", "holes.0.fastener": "M8", "holes.0.circle.count": "6"}
    )
    spec = stored("part.toml")
    assert (spec["sprocket"]["bore"], spec["holes"][0]["circle"], spec["aliases"]) == (
        25.5,
        {"diameter": 50, "count": 6},
        {"L1": "length"},
    )
    assert "# reamed" in Path("part.toml").read_text(encoding="utf-8")


def test_a_second_entry_for_one_characteristic_is_refused(alone, write):
    write("part.toml", SPROCKET + "[limits.bore]\nupper = 25.01\n")
    page = alone.submit(
        "/part/part/edit", {"drawn.1.was": "", "drawn.1.name": "bore", "drawn.1.upper": "25,5"}
    )
    assert list(faults(page)) == ["drawn.1.name"] and stored("part.toml")["limits"]["bore"] == {
        "upper": 25.01
    }


def test_removing_an_entry_leaves_the_others_their_own_keys(alone, write):
    write("part.toml", LENGTH + LENGTH.replace("length", "width").replace("10", "20"))
    page = alone.submit("/part/part/edit", {"action": "remove dimension 0"})
    assert len(stored("part.toml")["dimension"]) == 2
    alone.post("/part/part/edit", **Form(page).values, action="save")
    assert stored("part.toml")["dimension"] == [{"name": "width", "nominal": 20, "tolerance": "±0.1"}]


def test_a_new_form_has_no_faults_yet(alone):
    assert faults(alone.get("/parts/new")) == {}


def test_a_new_entry_is_scolded_only_on_saving_and_in_the_forms_own_words(alone, write):
    write("part.toml", LENGTH)
    page = alone.submit("/part/part/edit", {"action": "add holes"})
    assert faults(page) == {}
    told = faults(alone.post("/part/part/edit", **Form(page).values, action="save"))
    assert told.keys() == {"holes.0", "holes.0.name", "holes.0.diameter", "holes.0.fastener"}
    assert "=" not in "".join(told.values())


def test_all_faults_stand_at_their_fields_and_nothing_is_written(alone):
    page = alone.submit(
        "/parts/new", {"sprocket.chain": "CL-19.05-25000", "sprocket.teeth": "x", "acceptance.aql": "y"}
    )
    assert faults(page).keys() >= {"part.number", "sprocket.teeth", "acceptance.aql"}
    assert Form(page).values["sprocket.teeth"] == "x" and not list(Path().glob("*.toml"))


@pytest.mark.parametrize(
    "fields",
    [
        {"kind": "tcvn6375", "sprocket.chain": "208B", "sprocket.teeth": "19"},
        {"kind": "iso606", "sprocket.chain": "08B", "sprocket.teeth": "19"},
        {"kind": "chain", "chain.designation": "208B"},
        {"kind": "bearing", "bearing.designation": "6205", "bearing.class": "P6"},
        {
            "kind": "plain",
            "dimension.0.was": "",
            "dimension.0.name": "dài",
            "dimension.0.nominal": "45,5",
            "dimension.0.tolerance": "+0,2/0",
        },
    ],
)
def test_each_kind_of_part_can_be_made_and_overwrites_no_file(alone, fields):
    Path("N.toml").write_text("mine", encoding="utf-8")
    saved = alone.submit("/parts/new", fields | {"part.number": "N"})
    assert faults(saved) == {} and 'class="limit"' in alone.get(saved.location).text
    assert Path("N.toml").read_text(encoding="utf-8") == "mine"


def test_a_file_that_changed_meanwhile_is_not_overwritten(alone, write):
    write("part.toml", LENGTH)
    form = Form(alone.get("/part/part/edit")).values
    write("part.toml", SPROCKET)
    assert alone.post("/part/part/edit", **form, action="save").status_code == 400
    assert "sprocket" in stored("part.toml")


def test_a_broken_file_is_mended_as_text(alone, write):
    write("part.toml", LENGTH.replace("10", "10,5"))
    page = alone.get("/part/part/edit")
    assert "10.5" in faults(page)["text"]
    alone.submit("/part/part/text", {"text": Form(page).values["text"].replace("10,5", "10.5")})
    assert stored("part.toml")["dimension"][0]["nominal"] == 10.5


def test_the_laboratorys_language_name_and_logo(alone):
    assert "logo" in faults(alone.submit("/laboratory", {"logo": (io.BytesIO(b"<svg/>"), "a.png")}))
    logo = (ROOT / "reports" / "example.png").read_bytes()
    alone.submit("/laboratory", {"name": "Phòng KCS", "lang": "vi", "logo": (io.BytesIO(logo), "../a.png")})
    assert stored("lab.toml") == {"name": "Phòng KCS", "lang": "vi", "logo": "logo.png"}
    assert '<html lang="vi">' in alone.get("/").text and '<html lang="en">' in alone.get("/?lang=en").text


def test_every_key_of_a_template_and_every_field_has_its_words():
    texts = [
        path.read_text(encoding="utf-8")
        for path in (ROOT / "qc/web").rglob("*.*")
        if path.suffix in (".html", ".py")
    ]
    keys = {
        key
        for text in texts
        for key in re.findall(r"""(?:\bt|voice\(\)|flash)\(["'](\w+\.\w+)["'](?! ~)""", text)
    }
    assert len(keys) > 150 and [key for key in keys if not Voice().knows(key)] == []
    tables = [
        *part_fields.TABLES.items(),
        *part_fields.LISTS.items(),
        *((own.table, own.inputs) for own in part_fields.KINDS.values()),
    ]
    names = [(table, own.key.replace(".", "_")) for table, inputs in tables for own in inputs]
    assert [
        key
        for table, key in names
        if not (Voice().knows(f"field.{table}_{key}") or Voice().knows(f"field.{key}"))
    ] == []
