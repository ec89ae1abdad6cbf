"""Zeiss CALYPSO table files."""

import pytest

import qc
from qc import InputError
from qc.readings import read
from qc.readings.ledger import Role
from qc.readings.table import Hints, Source
from tests.helpers import FLANGE, SPROCKET, pattern, results, said, verdicts
from tests.readings import samples

TITLES = (
    "planid partnb id actual nominal uppertol lowertol exceed mmc useruppertol natlowertolid unit comment"
)
POSITION = '[[dimension]]\nname = "P"\nlower = 0\nupper = 0.2\n'
PROFILE = '[[dimension]]\nname = "P"\nlower = 0\nupper = {}\n'
GOOD = {"id": "D", "actual": 8, "nominal": 8, "uppertol": 0.1, "lowertol": -0.1}


def table(*rows, titles=TITLES):
    lines = [
        titles.split(),
        *([({"planid": "X", "partnb": 1} | row).get(title, "") for title in titles.split()] for row in rows),
        ["END"],
    ]
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


def header(**fields):
    return table(fields, titles=" ".join(["planid", "partnb", *fields]))


def position(actual, mmc=1):
    return {
        "id": "P",
        "actual": actual,
        "nominal": 0,
        "uppertol": 0.28,
        "lowertol": 0,
        "mmc": mmc,
        "useruppertol": 0.2,
        "natlowertolid": 2,
    }


def profile(least, most, of_min=(-0.05, 0.05), of_max=(-0.05, 0.05), **more):
    rows = (("P^Min", least, of_min), ("P^Max", most, of_max))
    return table(
        *(
            {"id": name, "actual": actual, "nominal": 0, "lowertol": lower, "uppertol": upper} | more
            for name, actual, (lower, upper) in rows
        )
    )


def spans(found, part=0):
    return {name: (row["value"], row["lower"], row["upper"]) for name, row in results(found, part).items()}


def test_calypso_is_told_by_its_content(judge):
    found = judge("", samples.calypso_results())
    assert spans(found) == {
        "Fußkreis": (145.7, 145.51, 145.91),
        "Länge": (32, 31.8, 32),
        "Ebenheit": (0.01, None, 0.05),
    }
    assert (found.verdict, found["supplier_check"]) == ("accept", [])


def test_a_folder_of_calypso_runs_is_a_lot(write):
    for run, root in ((1, 145.7), (2, 145.84)):
        write(f"cmm/Rad_{run}_chr.txt", samples.calypso_results(run, root))
        write(f"cmm/Rad_{run}_hdr.txt", samples.calypso_header(run, f"S{run}"))
        write(f"cmm/Rad_{run}_fet.txt", samples.calypso_features(run))
    aliases = '[aliases]\n"Fußkreis" = "root_diameter"\n"Kreis*.*" = "flange.*.*"'
    found = qc.inspect(write("s.toml", SPROCKET + FLANGE + aliases), "cmm")
    assert (verdicts(found), found["lot"]["id"], found["lot"]["date"]) == (
        {"S1": "pass", "S2": "fail"},
        "L-9",
        "2026-03-16",
    )
    assert pattern(found)["margin"] == pytest.approx(0.175)
    assert [finding["kind"] for finding in found["supplier_check"]] == ["wider_limit", "false_pass"]


def test_a_simulated_or_half_written_calypso_run_is_refused(write, judge):
    write("a_hdr.txt", samples.calypso_header(device="Simulation"))
    with pytest.raises(InputError, match=r"a_hdr.txt.*Simulation"):
        qc.inspect(write("s.toml", ""), write("a_chr.txt", samples.calypso_results()))
    with pytest.raises(InputError, match="END"):
        judge("", samples.calypso_results()[:-5])
    with pytest.raises(InputError, match="only the header"):
        judge("", samples.calypso_header())


@pytest.mark.parametrize(("actual", "verdict"), [(0.28, "accept"), (0.281, "reject")])
@pytest.mark.parametrize("spec", ["", POSITION + '[[material_condition]]\nname = "P"'])
def test_the_bonus_is_uppertol_less_useruppertol(judge, spec, actual, verdict):
    found = judge(spec, table(position(actual)))
    assert (found.verdict, spans(found)["P"][2]) == (verdict, 0.28)


def test_a_bonus_is_no_wider_limit_and_needs_the_specs_consent(judge):
    assert judge(POSITION, table(position(0.2)))["supplier_check"] == []
    assert judge(POSITION, table(position(0.201))).verdict != "accept"
    assert [
        finding["kind"] for finding in judge(POSITION, table(position(0.2, mmc="")))["supplier_check"]
    ] == ["wider_limit"]


@pytest.mark.parametrize(
    "sides", [((-0.05, 0.05), (-0.05, 0.05)), ((-0.05, 0), (0, 0.05)), ((-0.05, ""), ("", 0.05))]
)
@pytest.mark.parametrize(
    ("least", "most", "verdict"),
    [(-0.05, 0.05, "accept"), (-0.03, -0.01, "accept"), (-0.051, 0, "reject"), (0, 0.051, "reject")],
)
def test_the_two_rows_of_a_profile_share_a_zone(judge, sides, least, most, verdict):
    assert judge("", profile(least, most, *sides, natlowertolid=2)).verdict == verdict


def test_a_profile_without_a_lower_limit_or_an_end_is_held(judge):
    found = judge("", profile(-0.3, 0.01, (0, 0.1), (0, 0.1), natlowertolid=2))
    assert found.verdict == "hold" and "no lower limit" in said(found)
    found = judge("", table(GOOD | {"id": "P^Max"}))
    assert found.verdict == "hold" and "both its rows" in said(found)


@pytest.mark.parametrize(
    ("zone", "least", "verdict"),
    [
        (0.1, -0.05, "accept"),
        (0.1, -0.051, "reject"),
        (0.06, -0.03, "accept"),
        (0.06, -0.031, "hold"),
        (0.02, -0.03, "reject"),
    ],
)
def test_a_profile_that_the_spec_names_is_twice_its_worst_point(judge, zone, least, verdict):
    assert judge(PROFILE.format(zone), profile(least, 0.01)).verdict == verdict


def test_the_alias_that_a_held_profile_names_works(judge):
    spec = '[[dimension]]\nname = "P"\nnominal = 0\ntolerance = "±0.05"\n'
    assert '"P^*" = "P"' in said(judge(spec, profile(-0.04, 0.01)))
    spec += '[aliases]\n"P^*" = "P"'
    assert [judge(spec, profile(least, 0.01)).verdict for least in (-0.05, -0.051)] == ["accept", "reject"]


def test_a_basic_size_is_information(judge):
    basic = {"id": "X", "actual": 31, "nominal": 30, "uppertol": 999, "lowertol": -999}
    found = judge("", table(GOOD, basic))
    assert (found.verdict, spans(found)["X"]) == ("accept", (31, None, None))
    assert judge("", table(basic)).verdict == "hold"
    assert judge("", table(basic | {"uppertol": 0.9})).verdict == "reject"


@pytest.mark.parametrize("unit", ["", "mm"])
def test_the_header_tells_inches_and_the_supplier(write, unit):
    write("a_hdr.txt", header(lengthunit="inch", supplier="Acme"))
    found = qc.inspect(write("s.toml", ""), write("a_chr.txt", table(GOOD | {"unit": unit})))
    assert (spans(found)["D"][0], found["lot"]["supplier"]) == (203.2, "Acme")
    assert "_hdr" not in said(found)


@pytest.mark.parametrize("stem", ["a_", "a__"])
def test_a_missing_header_is_named(write, stem):
    found = qc.inspect(write("s.toml", ""), write(f"{stem}chr.txt", table(GOOD)))
    assert found.verdict == "accept" and f"{stem}hdr.txt" in said(found)


def test_two_parts_under_one_run_number_are_refused(judge):
    with pytest.raises(InputError, match="another header"):
        judge("", table(GOOD), header(partsn="A") + header(partsn="B"))


@pytest.mark.parametrize("row", [{"id": "E", "uppertol": 0.1}, {"id": "E", "actual": 3, "uppertol": 999}])
def test_an_excess_without_a_judged_value_holds_the_lot(judge, row):
    found = judge("", table(GOOD, row | {"exceed": 0.02}))
    assert found.verdict == "hold" and "exceed = 0.02" in said(found)


def test_a_field_beyond_the_titles_holds_the_lot(judge):
    found = judge("", table(GOOD | {"comment": "a\t9.7"}))
    assert found.verdict == "hold" and "9.7" in said(found)


def test_merged_runs_may_change_their_titles(judge):
    second = table(
        GOOD | {"partnb": 2, "actual": 8.2}, titles="planid partnb id nominal actual uppertol lowertol"
    )
    assert verdicts(judge("", table(GOOD) + second)) == {"lot 1": "pass", "lot 2": "fail"}


def test_comments_and_features_stand_in_the_ledger():
    features = table({"id": "Kreis1", "x": 25.1, "diameter": 9}, titles="planid partnb id x y z diameter")
    files = {"a_chr.txt": table(GOOD | {"comment": "burr"}), "a_fet.txt": features}
    (found,) = read([Source(path, text.encode()) for path, text in files.items()], Hints())
    assert {(entry.role, entry.text(0), entry.settled) for entry in found.ledger} == {
        (Role.REMARK, "burr", False),
        (Role.UNREAD, "x = 25.1; diameter = 9", True),
    }
