"""A lot in progress: beginning it, and gathering all that it takes to judge it."""

import random
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from qc.core.errors import InputError, refusal
from qc.core.files import safe_name, sha256
from qc.core.text import caseless, printable, tidy
from qc.desk.drafts import Cell, Draft, Drafts, Particulars
from qc.plan import Plan
from qc.records.naming import named_inspection
from qc.records.record import InspectionRecord, Role
from qc.records.store import Store
from qc.report.sample import Sample
from qc.services import sampling
from qc.services.files import LotFiles, ReadingsFile, SpecFile
from qc.services.judging import Options
from qc.services.particulars import LARGEST_LOT
from qc.services.web.grid import grid_of
from qc.services.web.workplace import Workplace, plan_of
from qc.spec import starter
from qc.wording import Message, Voice

UPLOAD = "upload"
METHODS = ("calipers", "coordinates", "element_sizes", UPLOAD)
MOST_PARTS = 2000
"""At a bench."""
LONGEST_TEXT = 300

_SAMPLE_LOT_SIZE = 5


class FormError(InputError):
    """The faults of a form, by the name of each field."""

    def __init__(self, faults: Mapping[str, Message | str]) -> None:
        super().__init__(next(iter(faults.values())))
        self.faults = faults

    def by_field(self, voice: Voice) -> dict[str, str]:
        """In words."""
        return {name: voice.text(fault) for name, fault in self.faults.items()}


@dataclass(frozen=True, kw_only=True)
class Work:
    """A lot as it is to be judged. It can be sent to another process."""

    workplace: Workplace
    spec: SpecFile
    files: LotFiles
    options: Options

    @property
    def digest(self) -> str:
        """It changes with all that the verdict rests on."""
        contents = [self.spec.content, *(file.content for file in self.files.files)]
        return sha256(repr(([sha256(own) for own in contents], replace(self.options, lang="en"))).encode())


def checked(workplace: Workplace, typed: Mapping[str, str], instruments: list[str]) -> Particulars:
    """What a form says of a lot; or a `FormError` with all its faults."""
    texts = {
        key: printable(tidy(typed.get(key, "")))
        for key in ("lot", "supplier", "inspector", "order", "remark")
    }
    faults: dict[str, Message | str] = {}
    for key, text in texts.items():
        if len(text) > LONGEST_TEXT:
            faults[key] = Message("form.too_long", most=LONGEST_TEXT)
        elif not text and key in ("lot", "supplier"):
            faults[key] = Message("form.missing")
    if not isinstance(workplace.plans().get(typed.get("spec", "")), Plan):
        faults["spec"] = Message("form.missing")
    if typed.get("method") not in METHODS:
        faults["method"] = Message("form.missing")
    size = count(typed.get("size", ""))
    if not size:
        faults["size"] = Message("form.count")
    if faults or not size:
        raise FormError(faults)
    listed = {instrument.id for instrument in workplace.lab().calibrated}
    used = [name for name in instruments if name in listed]
    return Particulars(spec=typed["spec"], size=size, method=typed["method"], instruments=used, **texts)


def count(typed: str) -> int | None:
    """A whole number of parts. Its thousands may be parted."""
    if not re.fullmatch(r"[0-9]{1,10}|[0-9]{1,3}([., ][0-9]{3}){1,3}", typed.strip()):
        return None
    number = int(re.sub(r"\D", "", typed))
    return number if number <= LARGEST_LOT else None


def sample_of(workplace: Workplace, spec: str, size: int, supplier: str) -> Sample:
    """How many parts to measure."""
    return sampling.sample(workplace.spec(spec), size, sampling.Choice(supplier=supplier, db=workplace.db))


def parts_to_measure(workplace: Workplace, said: Particulars) -> int:
    """As many as its sample needs, as far as a bench holds them."""
    if said.method != UPLOAD and not plan_of(workplace.spec(said.spec)).characteristics:
        raise FormError({"method": Message("form.only_uploads")})
    try:
        return min(sample_of(workplace, said.spec, said.size, said.supplier).size, MOST_PARTS)
    except InputError as error:
        raise FormError({"size": error.message}) from None


def work_of(workplace: Workplace, drafts: Drafts, draft: Draft, person: str, lang: str) -> Work:
    """Whoever issues a lot counts among its inspectors."""
    said, spec = draft.particulars, workplace.spec(draft.particulars.spec)
    inspector = ", ".join(dict.fromkeys([*draft.people, person])) if person else said.inspector
    if said.method == UPLOAD:
        files = [ReadingsFile(name, content) for name, content in drafts.files(draft.id).items()]
    else:
        file = grid_of(spec, said.method, lang).as_file(drafts.cells(draft.id), _titles(draft, inspector))
        files = [ReadingsFile(f"{safe_name(said.lot)}.csv", file.content)] if file.parts else []
    options = Options(
        lot=said.lot,
        lot_size=said.size,
        supplier=said.supplier,
        inspector=inspector or None,
        lang=lang,
        order=said.order,
        remark=said.remark,
        instruments=tuple(said.instruments),
        calibrated=workplace.lab().calibrated,
    )
    return Work(workplace=workplace, spec=spec, files=LotFiles(files), options=options)


def measure_again(workplace: Workplace, drafts: Drafts, record: int, person: str) -> Draft:
    """A new lot in progress, with the readings or the files of a record."""
    with Store(workplace.db) as store, store.reading() as reader:
        inspection = named_inspection(reader, str(record))
        files = reader.files(inspection, Role.INPUT)
    earlier = drafts.of_record(record)
    if earlier and earlier.particulars.method != UPLOAD:
        draft = drafts.begin(earlier.particulars, earlier.parts, person)
        drafts.save(draft.id, dict.fromkeys(drafts.cells(earlier.id), ""), person)
        return draft
    draft = drafts.begin(earlier.particulars if earlier else _as_recorded(workplace, inspection), 1, person)
    for file in files:
        drafts.add_file(draft.id, file.name, file.content, person)
    return draft


def try_a_sample(workplace: Workplace, drafts: Drafts, person: str, lang: str) -> Draft:
    """A sprocket, and a lot of it whose last part is still to be typed. The readings are simulated."""
    voice, content = Voice(lang), starter("sprocket", lang).encode()
    name = workplace.add_spec(plan_of(SpecFile("sample.toml", content)).part.number, content)
    said = Particulars(
        spec=name,
        lot=voice("home.sample_lot"),
        supplier=voice("home.sample_supplier"),
        remark=voice("home.sample_remark"),
        size=_SAMPLE_LOT_SIZE,
        method=METHODS[0],
    )
    draft, chance = drafts.begin(said, _SAMPLE_LOT_SIZE, person), random.Random(1)
    filled = [
        Cell(part, "over_pins", f"{chance.gauss(162.15, 0.04):.2f}") for part in range(1, _SAMPLE_LOT_SIZE)
    ]
    drafts.save(draft.id, dict.fromkeys(filled, ""), person)
    return draft


def _titles(draft: Draft, inspector: str) -> list[tuple[str, str]]:
    """So that the file alone says whose lot it is. A text that a spreadsheet would run is left out."""
    said, english = draft.particulars, Voice()
    facts = [
        ("lot", said.lot),
        ("lot_size", str(said.size)),
        ("supplier", said.supplier),
        ("inspector", inspector),
    ]
    facts += [("date", draft.measured.isoformat()), *(("instrument", name) for name in said.instruments)]
    return [(english(f"bench_sheet.{key}"), text) for key, text in facts if text[:1].isalnum()]


def _as_recorded(workplace: Workplace, inspection: InspectionRecord) -> Particulars:
    """Of a lot that a command recorded. Its spec is found by its part's number."""
    plans = {name: plan for name, plan in workplace.plans().items() if isinstance(plan, Plan)}
    fitting = [
        name for name, plan in plans.items() if caseless(plan.part.number) == caseless(inspection.part)
    ]
    if not fitting:
        raise refusal(None, "draft.no_spec", name=inspection.part)
    by_file = [name for name in fitting if plans[name].file == inspection.files[0].name]
    return Particulars(
        spec=(by_file or fitting)[0],
        lot=inspection.lot,
        supplier=inspection.supplier,
        size=inspection.summary.size or inspection.summary.inspected,
        method=UPLOAD,
        order=inspection.options.get("order", ""),
    )
