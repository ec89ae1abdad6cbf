"""Small simulated files in each machine's layout."""

from tests.helpers import workbook

_CHR = "planid partnb id type idsymbol actual nominal uppertol lowertol deviation exceed natuppertolid natlowertolid unit group1"


def _tabs(*rows):
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows).encode("cp1252")


def calypso_results(run=1, root=145.7):
    return _tabs(
        _CHR.split(),
        ("Rad", run, "Fußkreis", "Durchmesser", "diameter", root, 145.81, 0.1, -0.3, 0, "", 1, 1, "mm"),
        ("Rad", run, "Länge", "Abstand", "distance2d", 32, 32, 0, -0.2, 0, "0.0000000", 1, 1),
        ("Rad", run, "Ebenheit", "Ebenheit", "gdtFlat", 0.01, 0, 0.05, 0, 0.01, "", 1, 2, "mm"),
        ["END"],
    )


def calypso_header(run=1, serial="S1", device="CONTURA"):
    columns = ("planid", "partnb", "partsn", "lotid", "operid", "date", "lengthunit", "devicegroup")
    return _tabs(columns, ("Rad", run, serial, "L-9", "Master", "16.03.2026", "mm", device), ["END"])


def calypso_features(run=1):
    points = ((25.1, 0), (0, 25), (-25.1, 0), (0, -25))
    rows = [("Rad", run, f"Kreis{n}", x, y, 0, 9.05) for n, (x, y) in enumerate(points, 1)]
    return _tabs(
        ("planid", "partnb", "id", "x", "y", "z", "diameter"),
        *rows,
        ("Rad", run, "Ebene", 0, 0, 0, ""),
        ["END"],
    )


DFD = """K0100 2
K1001 P-1
K2001 10\x0f20
K2002 Width\x0fFlatness
K2142/0 cm
K2101/1 1.0
K2112/1 -0.01
K2113/1 0.01
K2110/2 0
K2111/2 0.005
K2120/2 2
"""
DFX = """1.00460948E+0000\x140\x1416.03.2026/10:00:00\x14\x14#L-7\x0f0.002\x140
K0014/0 A1
1.02\x140\x1416.03.2026/10:05:00\x14\x14#L-7\x0f0.001\x140
K0014/0 A2
0.99\x142\x1416.03.2026/10:09:00\x14\x14#L-7\x0f0.000\x14255
K0014/0 A3
"""


def qif(version=3, position=0.3, status="PASS", side="INTERNAL", unit="mm"):
    kind, results = ("Measurement", "Results") if version == 3 else ("Actual", "MeasurementsResults")

    def measured(name, item, value, verdict="PASS"):
        return f"""<{name}Characteristic{kind} id="{item}0"><Status><CharacteristicStatusEnum>{verdict}
        </CharacteristicStatusEnum></Status><CharacteristicItemId>{item}</CharacteristicItemId>
        <Feature{kind}Ids><Id>4</Id></Feature{kind}Ids>{"" if value is None else f"<Value>{value}</Value>"}
        </{name}Characteristic{kind}>"""

    def defined(name, number, definition, target=""):
        return f"""<{name}CharacteristicDefinition id="{number}1">{definition}</{name}CharacteristicDefinition>
        <{name}CharacteristicNominal id="{number}2"><CharacteristicDefinitionId>{number}1</CharacteristicDefinitionId>
        {target and f"<TargetValue>{target}</TargetValue>"}</{name}CharacteristicNominal>
        <{name}CharacteristicItem id="{number}3"><Name>{name}</Name>
        <CharacteristicNominalId>{number}2</CharacteristicNominalId></{name}CharacteristicItem>"""

    def between(least, most, as_limit):
        return f"<Tolerance><MaxValue>{most}</MaxValue><MinValue>{least}</MinValue><DefinedAsLimit>{as_limit}</DefinedAsLimit></Tolerance>"

    return f"""<?xml version="1.0" encoding="UTF-8"?>
<QIFDocument xmlns="http://qifstandards.org/xsd/qif{version}">
{unit and f"<FileUnits><PrimaryUnits><LinearUnit><UnitName>{unit}</UnitName></LinearUnit></PrimaryUnits></FileUnits>"}
<Features><CylinderFeatureDefinition id="1"><InternalExternal>{side}</InternalExternal></CylinderFeatureDefinition>
<CylinderFeatureNominal id="2"><FeatureDefinitionId>1</FeatureDefinitionId></CylinderFeatureNominal>
<CylinderFeatureItem id="3"><FeatureNominalId>2</FeatureNominalId></CylinderFeatureItem></Features>
<Characteristics>
{defined("Diameter", 1, between(-0.1, 0.1, "false"), 5)}
{defined("Length", 2, between(19, 21, "true"), 20)}
{defined("Position", 3, "<ToleranceValue>0.2</ToleranceValue><MaterialCondition>MAXIMUM</MaterialCondition>")}
{defined("Flatness", 4, "<ToleranceValue>-0.1</ToleranceValue>")}
{defined("LinearCoordinate", 5, "<NonTolerance>MEASURED</NonTolerance>", 7)}
{defined("PointProfile", 6, "<ToleranceValue>1</ToleranceValue>")}
</Characteristics>
<{results}><MeasurementResults id="7"><CylinderFeature{kind} id="4"><FeatureItemId>3</FeatureItemId></CylinderFeature{kind}>
{measured("Diameter", 13, 5.05)}{measured("Length", 23, 20.1)}{measured("Length", 23, 19.5)}
{measured("Position", 33, position, status)}{measured("Flatness", 43, 0.04)}
{measured("LinearCoordinate", 53, 7.7, "BASIC_OR_TED")}{measured("PointProfile", 63, -0.4)}
<InspectionStatus><InspectionStatusEnum>{status}</InspectionStatusEnum></InspectionStatus>
<ActualComponentIds><Id>8</Id></ActualComponentIds></MeasurementResults>
<ActualComponent id="8"><SerialNumber>0051</SerialNumber></ActualComponent></{results}>
</QIFDocument>"""


def pcdmis_rows(minus="-0.100"):
    header = [
        "",
        "Maß",
        "Beschreibung",
        "Element",
        "Achse",
        "Segment",
        " NOMINAL ",
        "MEAS",
        "  +TOL ",
        "  -TOL ",
        " BONUS ",
        " DEV ",
        " OUTTOL ",
    ]
    rows = [["", "PC-DMIS", "P.PRG"], ["", "Seriennummer", "0042"], []]
    for hole, x, out in ((1, " 24.950", 0), (2, " 24.880", 0.02)):
        name = ["", "LOC1", f"Lage (CIR_{hole})", ""]
        rows += [["", "LOC1", "Einheit", "MM"], header]
        rows += [
            [*name, "X", "", " 25.000", x, " 0.200", minus, "", "", out],
            [*name, "TP", "", "MMC", " 0.240", " 0.200", "", " 0.050", "", 0],
            [],
        ]
    return rows


def checkmate_rows():
    return [
        [],
        [
            "Features",
            "Specification",
            "A01",
            "A02",
            "Upper Tolerance",
            "Nominal",
            "Lower Tolerance",
            "XBAR",
            "Maximum",
            "Pp",
        ],
        ["CYL1", "", " ", " "],
        ["DIAMETER1", "?", 4.5, 4.6, 0.3, 4.5, -0.3, "4.55", 4.6, 1.4],
        [],
        ["CYL2", "", " ", " "],
        ["DIAMETER1", "?", 4.3, 4.55, 0.3, 4.5, -0.3, "4.42", 4.55, 0.6],
        ["POSITION1", "?", 0.1, 0.55, 0.25, 0, "", "0.32", 0.55, 0.1],
    ]


def checkmate():
    return workbook([["CheckMate Capability Report"]], checkmate_rows())
