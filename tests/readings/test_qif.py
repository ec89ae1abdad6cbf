"""QIF results. The elements and their meanings are those of the QIF 3.0 schema."""

import re
from typing import NamedTuple

import pytest

from qc import InputError, readings
from qc.readings.ledger import Role
from qc.readings.table import Hints, Source
from qc.wording import Voice, catalogue
from tests.helpers import ROOT, results, said, verdicts


def tags(**children):
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in children.items())


def between(lower, upper, as_limit="false"):
    return tags(Tolerance=tags(MaxValue=upper, MinValue=lower, DefinedAsLimit=as_limit))


def unit(quantity, name, factor=None, offset=None):
    conversion = tags(Factor=factor) + (tags(Offset=offset) if offset else "")
    return tags(
        **{f"{quantity}Unit": tags(UnitName=name) + (tags(UnitConversion=conversion) if factor else "")}
    )


def status(word, tag="Status"):
    return tags(**{tag: tags(CharacteristicStatusEnum=word)})


class Check(NamedTuple):
    """A characteristic with one measurement. The nth has the ids n1, n2 and n3."""

    kind: str
    definition: str
    measured: str
    nominal: str = ""
    status: str = "NOT_ANALYZED"
    name: str = "x"


MM = unit("Linear", "mm", 0.001)
LENGTH = Check("Length", between(-0.1, 0.1), tags(Value=20), tags(TargetValue=20), name="len")


def length(extra="", value=20, **changes):
    return LENGTH._replace(measured=tags(Value=value) + extra, **changes)


def component(number=900, serial="P1", word="UNKNOWN", extra=""):
    return (
        f'<ActualComponent id="{number}">{tags(SerialNumber=serial)}{status(word)}{extra}</ActualComponent>'
    )


def measured(check, number):
    tag = f"{check.kind}CharacteristicMeasurement"
    return f'<{tag} id="{number}4">{status(check.status)}{tags(CharacteristicItemId=f"{number}3")}{check.measured}</{tag}>\n'


def run(measurements, ids=(900,), word="UNKNOWN", extra=""):
    return tags(
        MeasurementResults=tags(MeasuredCharacteristics=tags(CharacteristicMeasurements=measurements))
        + status(word, "InspectionStatus")
        + tags(ActualComponentIds="".join(tags(Id=number) for number in ids))
        + extra
    )


def qif(*checks, units=MM, other_units="", runs=None, components=None, outside="", **of_the_run):
    defined = measurements = ""
    for n, check in enumerate(checks, 1):
        kind = f"{check.kind}Characteristic"
        defined += f"""<{kind}Definition id="{n}1">{check.definition}</{kind}Definition>
        <{kind}Nominal id="{n}2">{tags(CharacteristicDefinitionId=f"{n}1")}{check.nominal}</{kind}Nominal>
        <{kind}Item id="{n}3">{tags(Name=check.name, CharacteristicNominalId=f"{n}2")}</{kind}Item>\n"""
        measurements += measured(check, n)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
    <QIFDocument xmlns="http://qifstandards.org/xsd/qif3">
    {units and tags(FileUnits=tags(PrimaryUnits=units, OtherUnits=other_units))}
    <Characteristics>{defined}</Characteristics>
    <Results><MeasurementResultsSet>{runs or run(measurements, **of_the_run)}</MeasurementResultsSet>
    <ActualComponentSets><ActualComponentSet>{components or component()}</ActualComponentSet></ActualComponentSets>
    </Results>{outside}</QIFDocument>"""


def span(found, name="x"):
    row = results(found)[name]
    return row["value"], row["lower"], row["upper"]


def table_of(text):
    return readings.read([Source("lot.qif", text.encode())], Hints())[0]


def ignoring(name):
    return f'[inspection]\nignore = ["{name}"]\n'


def dimension(name, limits):
    return f'[[dimension]]\nname = "{name}"\n{limits}\n'


def zone(width, **more):
    return tags(ToleranceValue=width, **more)


def fit(side, letter, grade):
    return f'<LimitsAndFitsSpecification zoneVariance="{side}">{tags(FormVariance=letter, Grade=grade)}</LimitsAndFitsSpecification>'


TEN = tags(TargetValue=10)
DEFAULT_TOLERANCE = tags(Tolerance=tags(DefinitionId=70, DefinedAsLimit="false"))
PER_AREA = tags(
    ToleranceZonePerUnitArea=tags(
        ToleranceValuePerUnit=0.02, CircularUnitArea=tags(CircularUnitAreaDiameter=25)
    )
)
SEGMENT = "<{0}CompositeSegment{1}{2}>{3}</{0}CompositeSegment{1}{2}>".format
POINTS = tags(
    PointDeviations=tags(PointDeviation=tags(MeasurePointId=1, Deviation=0))
    + tags(PointDeviation=tags(Deviation="@"))
)
AT = tags(Value="@")

# A check whose measurement has @ in place of one number, and the lower and upper limit of that number.
LIMITS = {
    "deviations": (Check("Length", between(-0.2, 0.1), AT, TEN), 9.8, 10.1),
    "limits": (Check("Length", between(9.7, 10.2, "true"), AT, TEN), 9.7, 10.2),
    "deviations on one side": (Check("Length", between(0.1, 0.3), AT, TEN), 10.1, 10.3),
    "default tolerance": (Check("Length", DEFAULT_TOLERANCE, AT, TEN), 9.6, 10.3),
    "own maximum": (Check("Diameter", between(-0.1, 0.1), tags(Value=10, MaxValue="@"), TEN), None, 10.1),
    "own minimum": (Check("Diameter", between(-0.1, 0.1), tags(Value=10, MinValue="@"), TEN), 9.9, None),
    "second value": (Check("Length", between(-0.1, 0.1), tags(Value=10) + AT, TEN), 9.9, 10.1),
    "10 H7": (Check("Diameter", fit("HOLE", "H", 7), AT, TEN), 10, 10.015),
    "10 g6": (Check("Diameter", fit("SHAFT", "G", 6), AT, TEN), 9.986, 9.995),
    "form": (Check("Flatness", zone(0.05), AT), None, 0.05),
    "negative tolerance": (Check("Flatness", zone(-0.05), AT), None, 0.05),
    "roughness": (Check("SurfaceTexture", tags(RoughnessAverage=0.0008), tags(RoughnessAverageValue="@")), None, 0.0008),
    "tolerance in µm": (Check("Flatness", '<ToleranceValue linearUnit="micrometer">20</ToleranceValue>', AT), None, 0.02),
    "value in inches": (Check("Length", between(25.4, 50.8, "true"), '<Value linearUnit="inch">@</Value>'), 1, 2),
    "value in a declared unit": (Check("Length", between(25.4, 50.8, "true"), '<Value linearUnit="mil">@</Value>'), 1000, 2000),
    "form per area": (Check("Flatness", PER_AREA, AT), None, 0.02),
    "form per area, of two": (Check("Flatness", zone(0.1) + PER_AREA, AT + tags(MaxFlatness=0.08)), None, 0.02),
    "form overall, of two": (Check("Flatness", zone(0.1) + PER_AREA, tags(Value=0.01, MaxFlatness="@")), None, 0.1),
    "point": (Check("PointProfile", zone(0.2), AT), -0.1, 0.1),
    "point, ASME": (Check("PointProfile", zone(0.2, OuterDisposition=0.05), AT), -0.15, 0.05),
    "point, ISO": (Check("PointProfile", zone(0.2, UnequallyDisposedZone=0.1), AT), 0, 0.2),
    "surface": (Check("SurfaceProfile", zone(0.2), AT), -0.1, 0.2),
    "worst positive": (Check("SurfaceProfile", zone(0.2), tags(Value=0.1, WorstPositiveDeviation="@")), None, 0.1),
    "worst negative": (Check("LineProfile", zone(0.2, OuterDisposition=0.15), tags(Value=0.1, WorstNegativeDeviation="@")), -0.05, None),
    "signed extremes": (Check("SurfaceProfile", zone(0.2), tags(Value=0.12, MaxValue="@", MinValue=-0.02)), None, 0.1),
    "extremes of a width": (Check("SurfaceProfile", zone(0.2), tags(Value=0.15, MaxValue="@", MinValue=0.12)), None, 0.2),
    "each point": (Check("SurfaceProfile", zone(0.2), POINTS), -0.1, 0.1),
    "offset zone": (Check("SurfaceProfile", zone(0.2, OffsetZone="true"), tags(WorstPositiveDeviation="@", WorstNegativeDeviation=0.5)), None, 0.7),
    **{
        f"{row} segment of a {kind}": (
            Check(kind, zone(0.5) + SEGMENT(row, word, "Definition", zone(0.1)), tags(Value=0.3) + SEGMENT(row, word, "Measurement", AT)),
            None,
            0.1,
        )
        for row, kind, word in [("Second", "Position", "Position"), ("Third", "Symmetry", "Symmetry"), ("Fourth", "SurfaceProfile", "Profile")]
    },
}  # fmt: skip


@pytest.mark.parametrize("case", LIMITS)
def test_both_sides_of_each_limit(judge, case):
    check, lower, upper = LIMITS[case]
    default = f'<LinearTolerance id="70">{tags(MaxValue=0.3, MinValue=-0.4)}</LinearTolerance>'

    def verdict(number):
        filled = check._replace(measured=check.measured.replace("@", f"{number:.6f}"))
        return judge("", qif(filled, other_units=unit("Linear", "mil", 0.0000254), outside=default)).verdict

    for limit, outward in ((lower, -1e-5), (upper, 1e-5)):
        if limit is not None:
            assert (verdict(limit), verdict(limit + outward)) == ("accept", "reject")


def test_version_2_says_actual(judge):
    text = qif(length(value=20.2)).replace("CharacteristicMeasurement", "CharacteristicActual")
    assert span(judge("", re.sub(r"\bResults>", "MeasurementsResults>", text)), "len") == (20.2, 19.9, 20.1)


def test_a_fail_of_a_lower_segment_is_not_held_against_the_upper(judge):
    definition = zone(0.5) + SEGMENT("Second", "Position", "Definition", zone(0.1))
    values = tags(Value=0.3) + SEGMENT("Second", "Position", "Measurement", tags(Value=0.25) + status("FAIL"))
    text = qif(LENGTH, Check("Position", definition, values, status="FAIL"))
    found = judge("", text)
    assert (span(found), span(found, "x.segment2")) == ((0.3, None, 0.5), (0.25, None, 0.1))
    assert (found.verdict, found["supplier_check"]) == ("reject", [])
    assert "x.segment2" not in results(judge(ignoring("x"), text))


def test_a_pass_beyond_the_files_own_limits_is_shown(judge):
    found = judge("", qif(length(value=25, status="PASS")))
    assert (found.verdict, found["supplier_check"][0]["kind"]) == ("reject", "contradicted_pass")


# A check that cannot be judged whole, and a word of the reason.
DOUBTS = [
    (Check("Length", between(-1, 1), tags(Value=10, Taper=3), TEN), "Taper"),
    (Check("Length", between(-1, 1), tags(Value=10) + '<Burr height="3"/>', TEN), "Burr"),
    (Check("Length", between(-1, 1), tags(Value=10, Bonus=3), TEN), "Bonus"),
    (Check("Length", between(-1, 1), tags(Value=10) + status("FAIL"), TEN), "Status"),
    (Check("Length", between(-1, 1) + between(0, 0.1), tags(Value=10), TEN), "Tolerance"),
    (Check("Length", between(-1, 1) + tags(GuardBand=0.9), tags(Value=10), TEN), "GuardBand"),
    (Check("Length", between(-1, 1) + tags(DimensionModifiers=tags(SignificanceModifier="SA")), tags(Value=10, MaxValue=12), TEN), "MaxValue"),
    (Check("Length", between(-1, 1), tags(MaxValue=10), TEN), "only one"),
    (Check("Length", between(-1, 1), tags(Value=10)), "TargetValue"),
    (Check("Length", between(1, -1), tags(Value=10), TEN), "MinValue"),
    (Check("Length", between(-1, 1, "perhaps"), tags(Value=10), TEN), "DefinedAsLimit"),
    (Check("Length", between(9, 11), tags(Value=10), TEN), "look like limits"),
    (Check("Diameter", fit("HOLE", "ZC", 7), tags(Value=10), TEN), "ZC7"),
    (Check("Flatness", zone(0.1), tags(Value=-0.3)), "negative"),
    (Check("Flatness", zone(0.1) + PER_AREA, tags(Value=0.01)), "only one value"),
    (Check("Position", zone(0.1, ToPointToleranceValue=0.3), tags(Value=0.2)), "ToPointToleranceValue"),
    (Check("Position", zone(0.1, MaterialCondition="SOME"), tags(Value=0.1)), "MaterialCondition"),
    (Check("Position", zone(0.5) + SEGMENT("Second", "Position", "Definition", zone(0.1)), tags(Value=0.3)), "segment 2"),
    (Check("Position", zone(0.5), tags(Value=0.3, DatumsOk="false")), "DatumsOk"),
    (Check("PointProfile", zone(0.2), tags(Value=0), tags(TargetValue=0.5)), "TargetValue"),
    (Check("PointProfile", zone(0.2, OffsetZone="true"), tags(Value=0.5)), "OffsetZone"),
    (Check("SurfaceProfile", zone(0.2, OuterDisposition=0), tags(Value=0.15)), "unequally"),
    (Check("SurfaceProfile", zone(0.2), tags(WorstPositiveDeviation=0.05)), "only one"),
    (Check("SurfaceTexture", tags(RoughnessAverage=1), tags(RoughnessAverageValue=1), tags(SecondaryRoughnessParameter=4)), "Secondary"),
    (Check("Thread", tags(ThreadSpecificationId=5), tags(PitchDiameter=9.03), status="PASS"), "PitchDiameter"),
    (Check("WeldFillet", "", tags(LegSize=4), status="PASS"), "LegSize"),
    (Check("UserDefinedAttribute", "", tags(Value="dented")), "dented"),
    (Check("UserDefinedAttribute", "", ""), "neither"),
    (Check("Length", between(-1, 1), tags(Value=10, NonConformanceDesignator="NCR-7"), TEN), "NCR-7"),
    (Check("Length", tags(NonTolerance="MEASURED"), tags(Value=10), status="FAIL"), "FAIL"),
    *((Check("Length", between(-1, 1), tags(Value=10), TEN, word), word) for word in ("SYSERROR", "INDETERMINATE", "see the MRB")),
]  # fmt: skip


@pytest.mark.parametrize(("check", "word"), DOUBTS, ids=[word for _, word in DOUBTS])
def test_what_is_not_judged_holds_the_lot_until_it_is_ignored(judge, check, word):
    found = judge("", qif(LENGTH, check))
    assert found.verdict == "hold" and word in said(found)
    assert judge(ignoring("x"), qif(LENGTH, check)).verdict == "accept"


def test_ignoring_one_item_leaves_the_doubt_of_another_with_the_same_definition(judge):
    text = qif(length(definition=between(-1, 1) + tags(GuardBand=1), name="x"), LENGTH)
    shared = text.replace("<CharacteristicDefinitionId>21<", "<CharacteristicDefinitionId>11<")
    assert judge(ignoring("x"), shared).verdict == "hold"


@pytest.mark.parametrize(
    "check",
    [
        length(tags(TimeStamp="2026-01-01T00:00:00", MeasurementDeviceIds=tags(Id=3), AnalysisVector="0 0 1")),
        length(tags(NonConformanceDesignator="NA")),
        length(tags(NonConformanceDesignator=0)),
        length(status="OK"),
        length(status="UNDEFINED"),
        length(definition=between(-0.1, 0.1) + tags(FreeState="true", EnvelopeRequirement="true")),
        length(value=30, definition=tags(DimensionType="REFERENCE_OR_AUXILIARY") + between(-0.1, 0.1)),
        length(value=30, definition=tags(NonTolerance="MEASURED")),
        length(value=30, definition="", status="BASIC_OR_TED"),
        Check("Position", zone(0.5, ZoneShape="<DiametricalZone/>"), tags(Value=0.3, DatumsOk="true", Bonus=0)),
        Check("SurfaceProfile", zone(0.2, UnequallyDisposedZone=0.1), tags(Value=0.15), tags(TargetValue=0)),
        Check("Thread", tags(ThreadSpecificationId=5), "", status="PASS"),
    ],
)  # fmt: skip
def test_what_says_nothing_against_a_part_holds_nothing(judge, check):
    assert judge("", qif(length(name="other"), check)).verdict == "accept"


@pytest.mark.parametrize(("value", "verdict"), [(10.1, "accept"), (10.11, "reject")])
def test_the_spec_can_give_the_limits_that_the_file_leaves_open(judge, value, verdict):
    text = qif(Check("Diameter", fit("HOLE", "ZC", 7), tags(Value=value), TEN))
    assert judge(dimension("x", 'nominal = 10\ntolerance = "±0.1"'), text).verdict == verdict


def test_a_value_that_is_set_is_no_measurement(judge):
    text = qif(length(definition=tags(NonTolerance="SET")))
    assert judge(dimension("len", 'nominal = 20\ntolerance = "±0.1"'), text).verdict == "hold"


@pytest.mark.parametrize("reference", ["CharacteristicItemId>23", "CharacteristicNominalId>22", "CharacteristicDefinitionId>21"])  # fmt: skip
def test_a_reference_to_another_file_is_never_followed_in_this_one(judge, reference):
    text = qif(LENGTH, length(name="x")).replace(reference, reference.replace(">", ' xId="7">'))
    found = judge("", text)
    assert found.verdict == "hold" and "another QIF file" in said(found)


WORDS = tags(PassValues=tags(StringValue="none"), FailValues=tags(StringValue="cracked"))


@pytest.mark.parametrize(
    ("value", "lists", "word", "verdict"),
    [
        ("none", WORDS, "NOT_ANALYZED", "accept"),
        ("Cracked", WORDS, "NOT_ANALYZED", "reject"),
        ("cracked", WORDS, "PASS", "reject"),
        ("none", WORDS, "FAIL", "reject"),
        ("dented", WORDS, "PASS", "hold"),
        ("OK", "", "NOT_ANALYZED", "accept"),
        ("NG", "", "PASS", "reject"),
        ("blue", "", "PASS", "accept"),
        ("", "", "FAIL", "reject"),
    ],
)
@pytest.mark.parametrize("spec", ["", dimension("x", "attribute = true")])
def test_attributes(judge, spec, value, lists, word, verdict):
    check = Check("UserDefinedAttribute", tags(WhatToMeasure="cracks"), tags(Value=value), lists, word)
    assert judge(spec, qif(LENGTH, check)).verdict == verdict


def on_features(*numbers):
    return tags(FeatureMeasurementIds="".join(tags(Id=number) for number in numbers))


def features(side):
    """The measured features 801 and 802."""
    return f"""<CylinderFeatureDefinition id="81">{tags(InternalExternal=side)}</CylinderFeatureDefinition>
    <CylinderFeatureNominal id="82">{tags(FeatureDefinitionId=81)}</CylinderFeatureNominal>""" + "".join(
        f"""<CylinderFeatureItem id="8{n}3">{tags(FeatureNominalId=82)}</CylinderFeatureItem>
        <CylinderFeatureMeasurement id="80{n}">{tags(FeatureItemId=f"8{n}3")}</CylinderFeatureMeasurement>"""
        for n in (1, 2)
    )


FIRST, SECOND, BOTH = on_features(801), on_features(802), on_features(801, 802)
BY_DEFINITION = tags(SizeCharacteristicDefinitionId=21)


# The size is 10.06 in 9.9 to 10.1: 0.16 above its lower limit, and 0.04 below its upper.
@pytest.mark.parametrize(
    ("condition", "side", "defined", "of_position", "of_size", "bonus"),
    [
        ("MAXIMUM", "INTERNAL", "", FIRST, FIRST, 0.16),
        ("MAXIMUM_RPR", "INTERNAL", "", FIRST, FIRST, 0.16),
        ("MAXIMUM", "EXTERNAL", "", FIRST, FIRST, 0.04),
        ("LEAST", "INTERNAL", "", FIRST, FIRST, 0.04),
        ("LEAST", "EXTERNAL", "", FIRST, FIRST, 0.16),
        ("MAXIMUM", "NOT_APPLICABLE", "", FIRST, FIRST, 0.04),
        ("REGARDLESS", "INTERNAL", "", FIRST + tags(Bonus=0.1), FIRST, 0),
        ("MAXIMUM", "INTERNAL", "", FIRST, SECOND, 0),
        ("MAXIMUM", "INTERNAL", "", BOTH, FIRST, 0),
        ("MAXIMUM", "INTERNAL", "", BOTH, BOTH, 0.16),
        ("MAXIMUM", "INTERNAL", "", FIRST, FIRST + tags(MinValue=9.95), 0.05),
        ("MAXIMUM", "INTERNAL", tags(MaximumToleranceValue=0.15), FIRST, FIRST, 0.05),
        ("MAXIMUM", "INTERNAL", BY_DEFINITION, FIRST, "", 0.16),
        ("MAXIMUM", "INTERNAL", BY_DEFINITION, "", "", 0.04),
        ("MAXIMUM", "INTERNAL", BY_DEFINITION, FIRST, SECOND, 0),
        ("MAXIMUM", "INTERNAL", BY_DEFINITION, tags(Bonus=0.16), "", 0.16),
        ("MAXIMUM", "INTERNAL", "", tags(Bonus=0.12), "", 0.12),
        ("MAXIMUM", "INTERNAL", "", tags(ZoneDataSet=tags(ZoneData=tags(Bonus=0.1)) + tags(ZoneData=tags(Bonus=0.07))), "", 0.07),
        ("MAXIMUM", "EXTERNAL", "", FIRST + tags(Bonus=0.16), FIRST, 0.04),
    ],
)  # fmt: skip
def test_bonus(judge, condition, side, defined, of_position, of_size, bonus):
    size = Check("Diameter", between(-0.1, 0.1), tags(Value=10.06) + of_size, TEN, name="dia")
    for excess, verdict in ((0, "accept"), (0.001, "reject")):
        value = tags(Value=round(0.1 + bonus + excess, 3))
        position = Check("Position", zone(0.1, MaterialCondition=condition) + defined, value + of_position)
        assert judge("", qif(position, size, outside=features(side))).verdict == verdict


@pytest.mark.parametrize(
    ("condition", "bonus", "words"),
    [("MAXIMUM", "", "neither a bonus nor the size"), ("NONE", tags(Bonus=0.1), "allow only 0")],
)
def test_a_bonus_that_is_withheld_is_explained(judge, condition, bonus, words):
    position = Check("Position", zone(0.1, MaterialCondition=condition), tags(Value=0.15) + bonus)
    assert words in said(judge("", qif(position)))


@pytest.mark.parametrize(
    ("kind", "units", "value", "expected"),
    [
        ("Length", unit("Linear", "inch", 0.0254), 2, (50.8, "mm")),
        ("Length", unit("Linear", "foot", 0.3048), 2, (609.6, "mm")),
        ("Length", MM + unit("PMILinear", "inch", 0.0254), 2, (50.8, "mm")),
        ("Length", "", 2, (2, "mm")),
        ("Angle", unit("Angular", "radian"), 2, (114.591559, "deg")),
        ("Angle", "", 2, (2, "deg")),
        ("UserDefinedForce", unit("Force", "kN", 1000) + MM, 2, (2, "kN")),
        ("UserDefinedForce", unit("Force", "pound", 4.448222), 2, (8.896444, "N")),
        ("UserDefinedForce", MM, 2, (2, "N")),
        ("UserDefinedTime", unit("Time", "min", 60), 2, (2, "min")),
    ],
)
def test_units(judge, kind, units, value, expected):
    row = results(judge("", qif(Check(kind, between(1, 3, "true"), tags(Value=value)), units=units)))["x"]
    assert (round(row["value"], 6), row["unit"]) == expected


@pytest.mark.parametrize(("newtons", "verdict"), [(13900, "accept"), (13899, "reject")])
def test_a_force_is_judged_by_the_spec_as_a_force(judge, newtons, verdict):
    check = Check("UserDefinedForce", tags(NonTolerance="MEASURED"), tags(Value=newtons))
    assert judge(dimension("x", 'lower = 13.9\nunit = "kN"'), qif(check)).verdict == verdict


def test_a_temperature_has_an_offset_but_its_deviations_have_none(judge):
    tolerance = between(-9, 9).replace("Value>-9", 'Value temperatureUnit="F">-9')
    check = Check("UserDefinedTemperature", tolerance, '<Value temperatureUnit="F">68</Value>', TEN)
    fahrenheit = unit("Temperature", "F", 0.555555556, 459.67)
    found = judge("", qif(check, units=unit("Temperature", "C", 1, 273.15), other_units=fahrenheit))
    assert span(found) == pytest.approx((20, 5, 19), abs=1e-5)


def test_a_user_defined_unit_has_its_limits_in_the_nominal(judge):
    nominal = tags(TargetValue=50, MaxValue=5, MinValue=-5, DefinedAsLimit="false")
    text = qif(Check("UserDefinedUnit", "", tags(Value=44), nominal))
    found = judge("", re.sub(r"<(\w*Value)>", r'<\1 unitName="HRC">', text))
    assert (span(found), results(found)["x"]["unit"], found.verdict) == ((44, 45, 55), "HRC", "reject")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (qif(length(kind="Angle")), "taken in degrees"),
        (qif(LENGTH, units=unit("Linear", "mm", 0.0254)), "Factor"),
        (qif(LENGTH, length(name="x"), runs=run(measured(LENGTH, 1))), "defines x"),
        (qif(LENGTH).replace("<MeasurementResultsSet>", '<MeasurementResultsSet n="2">'), "should hold 2"),
    ],
)
def test_warnings(judge, text, words):
    assert words in said(judge("", text))


@pytest.mark.parametrize(
    ("word", "right"),
    [
        ("PASS", "accept"),
        ("NOT_CALCULATED", "accept"),
        ("FAIL", "hold reject"),
        ("REWORK", "hold reject"),
        ("Không đạt", "hold reject"),
        ("SYSERROR", "hold"),
        ("NOT_MEASURED", "hold"),
        ("quarantined", "hold"),
    ],
)
def test_a_status_counts_at_every_level(judge, word, right):
    group = tags(CharacteristicGroupStatus=status(word) + tags(GroupId=5))
    study = tags(Statistics=tags(FirstArticleStudyResults=status(word)))
    for text in (
        qif(LENGTH, word=word),
        qif(LENGTH, word="PASS", components=component(word=word)),
        qif(LENGTH, components=component() + component(901, "P2", word)),
        qif(LENGTH, extra=group),
        qif(LENGTH, outside=study),
    ):
        assert judge("", text).verdict in right.split()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"extra": tags(Disposition="scrap")}, "Disposition"),
        ({"components": component(extra=tags(Defects=2))}, "Defects"),
        ({"extra": tags(InspectionTraceability=tags(Errors=tags(Error="probe crash")))}, "probe crash"),
        ({"outside": measured(length(value=30), 1)}, "LengthCharacteristicMeasurement"),
        ({"outside": tags(Statistics=tags(ValueStats=tags(NumberOutOfTolerance=tags(Value=2))))}, "Tolerance 2"),
        ({"ids": (999,)}, "999"),
    ],
)  # fmt: skip
def test_what_stands_around_the_measurements_can_hold_the_lot(judge, options, words):
    found = judge("", qif(LENGTH, **options))
    assert found.verdict == "hold" and words in said(found)


def test_a_count_of_no_fails_holds_nothing(judge):
    study = tags(Statistics=tags(ValueStats=tags(NumberOutOfTolerance=0, Cpk=1.7)))
    assert judge("", qif(LENGTH, outside=study)).verdict == "accept"


def test_free_text_is_a_remark_on_its_part():
    event = f'<NotedEvent id="60">{tags(Description="tip changed", SequenceNumber=1)}</NotedEvent>'
    attributes = tags(Attributes='<AttributeStr name="visual" value="NG"/>')
    text = qif(
        length(tags(Description="burr", NotedEventIds=tags(Id=60))),
        extra=tags(InspectionTraceability=tags(NotedEvents=event)),
        components=component(extra=attributes + tags(AdditionalChanges="chamfer added")),
    )
    entries = {(entry.role, entry.text(0), int(entry.parts[0])) for entry in table_of(text).ledger}
    assert entries == {
        (Role.REMARK, text, 0) for text in ("burr", "tip changed", "visual: NG", "chamfer added")
    }


TWO_PARTS = component(900, "GOOD") + component(901, "BAD")


def of_part(number, value):
    return measured(length(tags(ActualComponentId=number), value), 1)


def test_each_measurement_goes_to_the_component_that_it_names(judge):
    runs = run(of_part(900, 20) + of_part(901, 20.5), (900, 901), "FAIL")
    assert verdicts(judge("", qif(LENGTH, runs=runs, components=TWO_PARTS))) == {
        "GOOD": "pass",
        "BAD": "fail",
    }


@pytest.mark.parametrize(
    ("extra", "word", "verdict"), [("", "PASS", "accept"), ("", "FAIL", "hold"), (measured(LENGTH, 1), "PASS", "hold")]
)  # fmt: skip
def test_a_run_of_several_parts(judge, extra, word, verdict):
    runs = run(of_part(900, 20) + of_part(901, 20) + extra, (900, 901), word)
    assert judge("", qif(LENGTH, runs=runs, components=TWO_PARTS)).verdict == verdict


@pytest.mark.parametrize(("ids", "parts"), [((), ["lot 1", "lot 2"]), ((900,), ["lot 1"])])
def test_runs_are_parts_unless_they_share_a_component(judge, ids, parts):
    text = qif(LENGTH, runs=run(measured(LENGTH, 1), ids) * 2, components=component(serial=""))
    assert list(verdicts(judge("", text))) == parts


def test_a_doubt_stays_with_its_lot(judge):
    runs = run(measured(LENGTH, 1), (900,)) + run(measured(length(tags(Taper=1)), 1), (901,))
    lots = "".join(
        component(900 + n, extra=tags(Traceability=tags(LotNumber=lot))) for n, lot in enumerate("AB")
    )
    text = qif(LENGTH, runs=runs, components=lots)
    assert [judge("", text, lot=lot).verdict for lot in "AB"] == ["accept", "hold"]


@pytest.mark.parametrize(
    ("text", "key", "line"),
    [
        ("\n\n<QIFDocument>\n<a></b>", "xml.damaged", 4),
        ("<!DOCTYPE q><QIFDocument/>", "xml.entities", None),
        ("<QIFDocument>" + "<a>" * 200, "xml.too_deep", 1),
        ("<QIFDocument/>", "qif.no_results", None),
        (qif(LENGTH).replace("ItemId>13", "ItemId>12"), "qif.leads_nowhere", 8),
        (qif(LENGTH, outside='<Other id="13"/>'), "qif.shared_id", 8),
        (qif(LENGTH).replace("<Value>", '<Value linearUnit="cubit">'), "qif.unknown_unit", 8),
        (qif(length(value="NaN")), "file.not_a_number", 8),
    ],
)
def test_refusals(text, key, line):
    with pytest.raises(InputError) as raised:
        table_of(text)
    assert (raised.value.key, raised.value.place.row) == (key, line)
    assert raised.value.worded(Voice("vi")) != str(raised.value)


@pytest.mark.parametrize("lang", ["en", "vi"])
def test_the_wording_has_just_the_keys_that_the_reader_uses(lang):
    code = "".join(path.read_text("utf-8") for path in (ROOT / "qc/readings/machines/qif").glob("*.py"))
    assert set(re.findall(r'"qif\.(\w+)"', code)) == set(catalogue(lang)["qif"])
