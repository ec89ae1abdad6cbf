import pytest

import qc
from qc import InputError
from tests.helpers import FLANGE, SPROCKET, pattern, results, said, values, verdicts, workbook
from tests.readings import samples
from tests.readings.samples import DFD, DFX, qif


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


def test_qdas(judge, write):
    whole, paired = (
        judge("", DFD + DFX),
        qc.inspect("spec.toml", (write("a.dfx", DFX), write("a.dfd", DFD))[0]),
    )
    assert whole["parts"] == paired["parts"]
    assert spans(whole) == {"Width": (10.0460948, 9.9, 10.1), "Flatness": (0.02, None, 0.05)}
    assert verdicts(whole) == {"A1": "pass", "A2": "fail", "A3": "incomplete"}
    assert (whole["lot"]["id"], whole["lot"]["date"]) == ("L-7", "2026-03-16") and "attribute 2" in said(
        whole
    )


def test_qdas_files_of_one_part_are_named_by_their_files(judge):
    assert verdicts(judge("", DFD + "1.0\x0f0.001\n", DFD + "1.1\x0f0.001\n")) == {
        "lot": "pass",
        "lot1": "fail",
    }


def test_qdas_values_as_keys(judge):
    text = DFD + "K0001/1 1.0\nK0001/2 0.001\nK0014/0 A\nK0001/1 0\nK0002/1 256\nK0001/2 0.002\nK0014/0 B\n"
    found = judge("", text)
    assert (values(found, "Width"), values(found, "Flatness"), list(verdicts(found))) == (
        [10, None],
        [0.01, 0.02],
        ["A", "B"],
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DFD.replace("K0100 2", "K0100 3") + DFX, "K0100"),
        (DFD + "K1001/2 P-2\n" + DFX, "several part types"),
        (DFD + "0\x14255\x0f0\x14256\n", "no valid value"),
        (DFD + DFX + "1.0", "middle of a part"),
        (DFD + "1\x0f0\x0f7\n", "characteristic 3"),
        (DFD + "1.x\x0f0\n", "line 12.*not a number"),
        (DFX, ".dfd"),
    ],
)
def test_qdas_refusals(judge, text, words):
    with pytest.raises(InputError, match=words):
        judge("", text)


@pytest.mark.parametrize("version", [2, 3])
def test_qif(judge, version):
    found = judge("", qif(version))
    assert spans(found) == {
        "Diameter": (5.05, 4.9, 5.1),
        "Length": (19.5, 19, 21),
        "Position": (0.3, None, 0.35),
        "Flatness": (0.04, None, 0.1),
        "LinearCoordinate": (7.7, None, None),
        "PointProfile": (-0.4, -0.5, 0.5),
    }
    assert verdicts(found) == {"0051": "pass"} and "negative" in said(found)


@pytest.mark.parametrize("side", ["EXTERNAL", "NOT_APPLICABLE"])
def test_the_bonus_of_a_shaft_or_of_an_unknown_feature_is_the_smaller(judge, side):
    found = judge("", qif(side=side))
    assert (spans(found)["Position"][2], found.verdict, found["supplier_check"][0]["kind"]) == (
        0.25,
        "reject",
        "contradicted_pass",
    )


def test_qif_units_and_statuses_without_values(judge):
    assert spans(judge("", qif(unit="inch")))["Length"] == (495.3, 482.6, 533.4)
    assert spans(judge("", qif(unit="")))["Length"] == (19.5, 19, 21)
    assert [judge("", qif(position=None, status=status)).verdict for status in ("FAIL", "PASS")] == [
        "reject",
        "hold",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (qif()[:-300], "cut off"),
        (qif().replace("<QIFDocument", '<!DOCTYPE q [<!ENTITY a "b">]><QIFDocument'), "never expanded"),
        ("<QIFDocument>" + "<a>" * 200 + "</a>" * 200 + "</QIFDocument>", "nested deeper"),
        (qif().replace('id="13"', 'id="99"'), "leads nowhere"),
        ("<QIFDocument/>", "no MeasurementResults"),
    ],
)
def test_qif_refusals(judge, text, words):
    with pytest.raises(InputError, match=words):
        judge("", text)


def test_a_position_is_never_taken_for_a_radius(judge):
    row = '[[holes]]\nname = "p"\ndiameter = 5\ndelta = 0.2\nat = [[0, 0], [9, 0], [18, 0]]\n'
    with pytest.raises(InputError, match="a diameter"):
        judge(row + '[aliases]\nPosition = "p.1.offset"', qif())


@pytest.mark.parametrize("minus", ["-0.100", "0.100"])
def test_pcdmis_tells_the_sign_of_minus_tol_from_the_file(judge, minus):
    found = judge("", workbook(samples.pcdmis_rows(minus)))
    assert verdicts(found) == {"0042": "fail"} and found["supplier_check"] == []
    assert spans(found) == {"CIR_1.X": (24.95, 24.9, 25.2), "CIR_2.X": (24.88, 24.9, 25.2)} | dict.fromkeys(
        ("CIR_1.TP", "CIR_2.TP"), (0.24, None, 0.25)
    )


def test_checkmate_gets_its_bonus_only_from_the_spec(judge):
    found = judge("", samples.checkmate())
    assert verdicts(found) == {"A01": "pass", "A02": "fail"}
    assert (values(found, "CYL1.DIAMETER1"), values(found, "CYL2.DIAMETER1")) == ([4.5, 4.6], [4.3, 4.55])
    found = judge('[[material_condition]]\nname = "POSITION1"', samples.checkmate())
    assert (found.verdict, spans(found, 1)["CYL2.POSITION1"]) == ("accept", (0.55, None, 0.6))
