from tests.helpers import FLANGE, SPROCKET, results, said, sheet, verdicts

HEADER = ("part", "characteristic", "value", "lower", "upper", "result")


def kinds(found):
    return [(finding["kind"], finding["name"], finding["parts"]) for finding in found["supplier_check"]]


def test_the_spec_judges_and_a_wider_limit_and_a_false_pass_are_reported(judge):
    found = judge(
        SPROCKET, sheet(HEADER, (1, "M_R", 162.35, 162, 162.4, "PASS"), (2, "M_R", 162.2, 162, 162.4, "PASS"))
    )
    assert (found.verdict, results(found)["over_pins"]["upper"]) == ("reject", 162.3)
    assert kinds(found) == [("wider_limit", "over_pins", []), ("false_pass", "over_pins", ["1"])]
    assert "162.4, is wider than 162.3" in said(found) and "line 2" in found["supplier_check"][1]["place"]


def test_a_narrower_limit_is_no_finding_and_its_fail_does_not_bind(judge):
    found = judge(SPROCKET, sheet(HEADER, (1, "over_pins", 162.25, 162.1, 162.2, "FAIL")))
    assert (found.verdict, kinds(found)) == ("accept", [])


def test_verdicts_that_the_files_own_limits_contradict(judge):
    found = judge("", sheet(HEADER, (1, "gap", 3.0, 1, 2, "PASS"), (2, "gap", 1.5, 1, 2, "FAIL")))
    assert verdicts(found) == {"1": "fail", "2": "pass"}
    assert kinds(found) == [("contradicted_pass", "gap", ["1"]), ("contradicted_fail", "gap", ["2"])]
    assert found["characteristics"][0]["basis"] == "file"


def test_a_fail_without_a_value_fails_the_part_and_a_pass_proves_nothing(judge):
    good = (1, "over_pins", 162.2, "", "", "")
    assert judge(SPROCKET, sheet(HEADER, good, (1, "bore", "", "", "", "FAIL"))).verdict == "reject"
    assert judge(SPROCKET, sheet(HEADER, good, (1, "thread", "", "", "", "FAIL"))).verdict == "reject"
    assert judge(SPROCKET, sheet(HEADER, (1, "over_pins", "", 162, 162.3, "PASS"))).verdict == "hold"


def test_a_verdict_on_the_whole_part(judge):
    found = judge(
        SPROCKET,
        sheet(
            ("part", "over_pins", "Kết luận"), (1, 162.2, "Không đạt"), (2, 162.4, "Đạt"), (3, 162.2, "Đạt")
        ),
    )
    assert verdicts(found) == {"1": "fail", "2": "fail", "3": "pass"}
    assert kinds(found) == [("false_pass", None, ["2"])]


def test_what_only_the_file_limits_is_pointed_out(judge):
    found = judge(SPROCKET, sheet(HEADER, (1, "M_R", 162.2, "", "", ""), (1, "Wobble", 0.4, 0, 0.5, "")))
    assert found.verdict == "accept" and "file's own limits: Wobble" in said(found)


def test_a_no_go_explains_the_files_fail(judge):
    found = judge(FLANGE, sheet(("part", "flange.gauge", "result"), (1, "no-go", "FAIL")))
    assert (found.verdict, found["parts"][0]["results"]) == ("reject", [])


def test_a_position_tolerance_is_compared_as_a_diameter(judge):
    for upper, expected in ((0.5, []), (0.6, [("wider_limit", "flange.position", [])])):
        assert kinds(judge(FLANGE, sheet(HEADER, (1, "flange.position", 0.4, 0, upper, "PASS")))) == expected


def test_a_spec_that_requires_nothing_requires_what_the_file_limits(judge):
    rows = [(part, name, 1.5, 1, 2, "") for part in "ABC" for name in ("a", "b")]
    assert verdicts(judge("", sheet(HEADER, *rows[:-1]))) == {"A": "pass", "B": "pass", "C": "incomplete"}


def test_a_spec_that_requires_nothing_requires_what_half_the_parts_have_or_the_file_lists(judge):
    def judged(*more):
        rows = [(part, "a", 1.5, 1, 2, "") for part in "ABCD"]
        rows += [(part, "b", value, 1, 2, "") for part, value in more]
        return [
            part for part, verdict in verdicts(judge("", sheet(HEADER, *rows))).items() if verdict != "pass"
        ]

    assert judged(("A", 1.5)) == []
    assert judged(("A", 1.5), ("B", 1.5)) == ["C", "D"]
    assert judged(("A", 1.5), ("B", "")) == ["B"]


def test_the_files_limits_hold_on_both_sides_and_for_each_row(judge):
    cases = [(1, 1, 2), (2, 1, 2), (0.999, 1, 2), (2.001, 1, 2), (1.9, 1, 1.8)]
    found = judge("", sheet(HEADER, *((part, "gap", *case, "") for part, case in enumerate(cases))))
    assert list(verdicts(found).values()) == ["pass", "pass", "fail", "fail", "fail"]


def test_a_lower_limit_that_is_wider_or_left_out_is_a_finding(judge):
    for lower, words in ((161.99, "161.99, is wider than 162"), ("", "lack the lower limit of 162")):
        assert words in said(judge(SPROCKET, sheet(HEADER, (1, "over_pins", 162.2, lower, 162.3, ""))))
    assert kinds(judge(SPROCKET, sheet(HEADER, (1, "over_pins", 162.2, 162, 162.3, "PASS")))) == []


def test_a_position_that_fails_though_the_file_passes_it_is_a_finding(judge):
    found = judge(FLANGE, sheet(HEADER, (1, "flange.1.position", 0.51, "", "", "PASS")))
    assert ("false_pass", "flange.position", ["1"]) in kinds(found)


def test_a_files_fail_of_a_whole_part_is_given_as_the_cause(judge):
    found = judge(SPROCKET, sheet(("part", "over_pins", "result"), (1, 162.2, "FAIL")))
    assert "the file says FAIL, without a value that shows why, on 1 part (1)" in said(found)
    assert [found["characteristics"][-1][key] for key in ("name", "basis")] == ["file_verdict", "file"]


def test_a_position_within_its_holes_bonus_does_not_contradict_the_files_pass(judge):
    """A hole of 9.1 earns 0.1 on the diameter."""
    for position, contradicted in ((0.6, False), (0.61, True)):
        rows = [(1, "flange.1.diameter", 9.1, "", "", ""), (1, "flange.1.position", position, 0, 0.5, "PASS")]
        found = kinds(judge(FLANGE, sheet(HEADER, *rows)))
        assert (("contradicted_pass", "flange.1.position", ["1"]) in found) == contradicted


def test_a_check_without_limits_does_not_end_the_list_of_what_is_required(judge):
    rows = [("A", "thread", "", "", "", "FAIL"), *((part, "a", 1.5, 1, 2, "") for part in "ABC")]
    rows += [(part, "b", 1.5, 1, 2, "") for part in "AB"]
    assert verdicts(judge("", sheet(HEADER, *rows))) == {"A": "fail", "B": "pass", "C": "incomplete"}
