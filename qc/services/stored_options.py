"""The options of an inspection, as its record holds them."""

import datetime
from dataclasses import asdict

import qc
from qc.core.files import Json, sha256
from qc.plan import Instrument, Lab
from qc.records.record import InspectionRecord
from qc.result import Lot
from qc.services.judging import Options
from qc.standing import Claim


def to_store(options: Options, lot: Lot, lab: Lab, claim: Claim, is_short: bool) -> Json:
    """All that decides a report, beside its files.

    Keys that release 1.0.0 lacked are left out when empty, or its records' repeats would be revisions.
    """
    always = {
        "lot": options.lot,
        "lot_size": options.lot_size,
        "supplier": options.supplier,
        "inspector": options.inspector,
        "date": options.date and options.date.isoformat(),
        "lang": options.lang,
        "lab": {
            "name": lab.name,
            "address": lab.address,
            "logo": lab.logo and sha256(lab.logo),
            "instruments": list(lab.instruments),
            "authorised_by": lab.authorised_by,
        },
        "reason": claim.reason,
        "version": qc.__version__,
    }
    if_given = {
        "short": is_short,
        "new_lot": claim.is_new,
        "order": options.order,
        "remark": options.remark,
        "calibrated": [asdict(own) | {"calibration_due": str(own.calibration_due)} for own in lot.calibrated],
        "auto_severity": options.severity,
    }
    return always | {key: value for key, value in if_given.items() if value}


def of_record(inspection: InspectionRecord) -> Options:
    """The id and the day are the record's, since they may have come from a folder's name or the clock."""
    given = inspection.options
    calibrated = [
        Instrument(**own | {"calibration_due": datetime.date.fromisoformat(own["calibration_due"])})
        for own in given.get("calibrated", ())
    ]
    return Options(
        lot=inspection.lot,
        lot_size=given["lot_size"],
        supplier=given["supplier"],
        inspector=given["inspector"],
        date=inspection.date,
        lang=given["lang"],
        order=given.get("order", ""),
        remark=given.get("remark", ""),
        instruments=tuple(own.id for own in calibrated),
        calibrated=tuple(calibrated),
        severity=given.get("auto_severity"),
    )
