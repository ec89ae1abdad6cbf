"""The elements of the QIF schema that need no reading, because no verdict can turn on them.

Version 2 says Actual where version 3 says Measurement.
"""

MEASUREMENTS = ("CharacteristicMeasurement", "CharacteristicActual")
"""How the tag of a measurement ends. It begins with the kind, such as Diameter."""

_NAMES_AND_LINKS = """
    Attributes Description Name CharacteristicDesignator KeyCharacteristic QPId UUID WhatToMeasure
    LocationOnDrawing VirtualMeasurement VirtualActual TimeStamp AsmPathId ManufacturingProcessId
    MeasurementDeviceIds NotableEventIds NotedEventIds EntityInternalIds EntityExternalIds
    FeatureItemIds FeatureNominalIds FeatureNominalPairs FeatureZoneIds ThreadSpecificationId
"""

# The machine has allowed for these in the value that it reports.
_HOW_TO_MEASURE = """
    SubstituteFeatureAlgorithm FreeState StatisticalCharacteristic CommonZone CommonTolerance MedianFeature
    EnvelopeRequirement Independency UnitedOrContinuousFeature SeparateZone DimensionModifiers
    AssociatedTolerancedFeatureSpecificationElement ReferenceFeatureAssociationSpecificationElement
    DirectionFeature CollectionPlane IntersectionPlane OrientationPlane DatumReferenceFrameId
    ZoneShape ZoneLimit TangentPlane ProjectedToleranceZone ProjectedToleranceZoneValue EachRadialElement
    EachElement OrientationOnly VariableAngle Extent NotConvex ControlledRadius CoordinateMethod
    OriginReference AnalysisVector AnalysisMode CoordinateSystemId MeasurementDirective TypeOfCoordinates
    Direction DirectionCurveId ProfileCurveId ZoneDirection Vector Vertex Angle Distance
    UnitLength UnitAngle RectangularUnitArea CircularUnitArea
    Obtention Applicability MinimumMaterialRemoval ProductionMethod Cutoff DirectionOfLay
"""

_WHERE_THE_ZONE_LAY = """
    DRFTransformActualId ReferenceLength ZoneOrientation ZoneLine ZonePlane ZoneRadii ZoneAxis ZonePoint
    MeasurePointId MeasurePointActualId FeatureItemId
"""

_THE_SAME_IN_A_SECOND_UNIT = "ToleranceDualValue TargetDualValue MaxDualValue MinDualValue"

# Notes and errors inside the traceability are picked out by `notes`.
_OF_THE_RUN = """
    Version ThisResultsInstanceQPId ExternalFileReferences InspectionTraceability Traceability
    MeasuredFeatures MeasuredPointSets ActualTransforms CoordinateSystemActualTransformAssociations GroupId
"""

_DESCRIPTIVE = frozenset(
    tag
    for tags in (
        _NAMES_AND_LINKS,
        _HOW_TO_MEASURE,
        _WHERE_THE_ZONE_LAY,
        _THE_SAME_IN_A_SECOND_UNIT,
        _OF_THE_RUN,
    )
    for tag in tags.split()
)
_GEOMETRY = ("FeatureMeasurement", "FeatureActual")
"""A measured feature has neither limits nor a status. Its characteristics carry those."""


def is_descriptive(tag: str) -> bool:
    """Whether an element, with all that is in it, may be left unread."""
    return tag in _DESCRIPTIVE or tag.endswith(_GEOMETRY)
