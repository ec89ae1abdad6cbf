"""What holds over each whole table."""

import hashlib
import re
from itertools import groupby, pairwise

import pytest

from qc.standards.errata import errata
from qc.standards.tables import table


@pytest.mark.parametrize(
    ("name", "keys", "over", "upto"),
    [
        ("iso286/grades_um", (), "over_mm", "upto_mm"),
        ("iso286/shaft_deviations_um", (), "over_mm", "upto_mm"),
        ("tcvn1785/pitch_difference", ("accuracy_class", "pitch_over"), "diameter_over", "diameter_upto"),
        ("tcvn1785/runout", ("accuracy_class",), "diameter_over", "diameter_upto"),
        ("tcvn3209/angle", (), "circle_over", "circle_upto"),
        ("tcvn8033/iso492_inner_um", ("class",), "d_over", "d_upto"),
        ("tcvn8033/iso492_outer_um", ("class",), "D_over", "D_upto"),
        ("tcvn8033/iso582_chamfer", ("rs_min",), "d_over", "d_upto"),
    ],
)
def test_steps_are_in_order_without_gaps_or_overlaps(name, keys, over, upto):
    for _, rows in groupby(table(name), lambda row: [row[key] for key in keys]):
        steps = list(dict.fromkeys((float(row[over] or 0), float(row[upto] or "inf")) for row in rows))
        assert all(low < high for low, high in steps)
        assert all(first[1] == second[0] for first, second in pairwise(steps))


def rising(numbers):
    return all(float(a) <= float(b) for a, b in pairwise(numbers))


def test_limits_grow_with_size_and_grade():
    grades = [[row[f"IT{n}"] for n in range(5, 19)] for row in table("iso286/grades_um")]
    assert all(map(rising, grades)) and all(map(rising, zip(*grades, strict=True)))
    linear = [
        [row[key] for key in ("coordinate", "delta", "spacing", "pair")] for row in table("tcvn3209/linear")
    ]
    assert all(map(rising, linear)) and all(map(rising, zip(*linear, strict=True)))
    for name, key, column in (
        ("tcvn3209/angle", "circle_over", "arcmin"),
        ("tcvn1785/runout", "accuracy_class", "limit_um"),
    ):
        assert all(
            rising([row[column] for row in rows])
            for _, rows in groupby(table(name), lambda row, key=key: row[key])
        )


def test_lower_lies_under_upper():
    for name, columns in (("inner", ("dmp", "Bs")), ("outer", ("Dmp",))):
        assert all(
            float(r[f"{c}_low"]) < float(r[f"{c}_high"])
            for r in table(f"tcvn8033/iso492_{name}_um")
            for c in columns
        )
    assert all(
        rising([r["rs_min"], r["rs_max_radial"], r["rs_max_axial"]]) for r in table("tcvn8033/iso582_chamfer")
    )
    assert all(rising([r["b1"], r["pt"]]) and rising([r["d1"], r["p"]]) for r in table("iso606/chains"))
    chains = {row["chain"]: float(row["p"]) for row in table("tcvn6375/chains")}
    assert all(
        float(r["hole_diameter"]) < float(r["longitudinal_hole_distance"]) < chains[r["chain"]]
        for r in table("tcvn6375/attachments")
    )
    assert rising([row["r80"] for row in table("tcvn8033/r80")])


def test_sampling_tables_are_whole():
    letters = table("sampling/code_letters")
    assert all(int(first["lot_max"]) + 1 == int(second["lot_min"]) for first, second in pairwise(letters))
    plans = table("sampling/single_plans")
    assert all(int(row["ac"]) + 1 == int(row["re"]) <= int(row["n"]) for row in plans)
    cells = {(row["severity"], row["code_letter"], row["aql"]) for row in plans}
    used = {row[level] for row in letters for level in ("S-1", "S-2", "S-3", "S-4", "I", "II", "III")}
    assert cells >= {
        (s, letter, row["aql"]) for s in ("normal", "tightened") for letter in used for row in plans
    }


# Of the checked transcriptions. A cell may change only with an erratum, and its digest with it.
DIGESTS = {
    "iso286/grades_um": "469a3e5f5267c918",
    "iso286/shaft_deviations_um": "e8b3230c576d1214",
    "iso606/chains": "8d6ed45f9ed6de3d",
    "sampling/code_letters": "b1e9a52e56b6d0d9",
    "sampling/single_plans": "d2805d98dcb9865e",
    "tcvn1785/chains": "bedbe8f10c712bd8",
    "tcvn1785/pitch_difference": "8ddeb5deb63d5591",
    "tcvn1785/runout": "ff4a3a768b1ec80a",
    "tcvn3209/angle": "4ec5af88ac1a4f5e",
    "tcvn3209/linear": "15e1fcbc3c696b68",
    "tcvn6375/attachments": "069d203a290f6b6a",
    "tcvn6375/chains": "219c1fe1e05f8c71",
    "tcvn8033/boundary": "bc8224c9be626e64",
    "tcvn8033/iso492_inner_um": "e8f9732c018005c9",
    "tcvn8033/iso492_outer_um": "df9885effa8ef945",
    "tcvn8033/iso582_chamfer": "9e3f927621da5777",
}


@pytest.mark.parametrize("name", DIGESTS)
def test_no_cell_has_changed_since_it_was_checked(name):
    cells = " ".join(",".join(row.values()) for row in table(name))
    assert hashlib.sha256(cells.encode()).hexdigest()[:16] == DIGESTS[name]


def test_r80_follows_the_eightieth_root_of_ten():
    numbers = [float(row["r80"]) for row in table("tcvn8033/r80")]
    assert numbers == pytest.approx([10 ** (n / 80) for n in range(81)], rel=0.013)


def test_every_bearing_size_grows_with_its_bore_and_has_a_chamfer():
    sizes = [
        (row["dimension_series"], *(float(row[column]) for column in ("d", "D", "B", "rs_min")))
        for row in table("tcvn8033/boundary")
    ]
    chamfers = {float(row["rs_min"]) for row in table("tcvn8033/iso582_chamfer")}
    assert len(sizes) == 2909
    for _, bore, outside, width, chamfer in sizes:
        assert bore < outside <= 2500 and bore <= 2000
        assert 2 * chamfer < width and chamfer in chamfers
    for _, series in groupby(sorted(sizes), lambda size: size[0]):
        assert all(first[2] < second[2] for first, second in pairwise(series))


def test_the_sizes_of_every_double_pitch_chain_nest():
    assert len(table("tcvn6375/chains")) == 31
    for row in table("tcvn6375/chains"):
        sizes = {column: float(text) for column, text in row.items() if column != "chain" and text}
        assert sizes["d2"] < sizes["d3"] < sizes["d1"] < sizes.get("d7", sizes["p"] - 1) < sizes["p"]
        assert sizes["h2"] < sizes["h1"] and sizes["b1"] < sizes["b2"] < sizes["b3"] < sizes["b4"]


def test_each_erratum_has_its_evidence_and_the_same_figures_in_vietnamese():
    rows = errata()
    assert len({row["id"] for row in rows}) == len(rows)
    for row in rows:
        assert all(row.values())
        for column in ("place", "printed", "used"):
            assert re.findall(r"\d+", row[column]) == re.findall(r"\d+", row[f"{column}_vi"]), row["id"]
            assert not re.search(r"(?i)\b(table|annex|the|of|and|for|no)\b", row[f"{column}_vi"]), row["id"]


def test_errata_are_picked_in_the_order_of_the_table():
    picked = errata(["3209/circle", "no such", "1785/rim"])
    assert [row["id"] for row in picked] == ["1785/rim", "3209/circle"]
    assert errata([]) == []
