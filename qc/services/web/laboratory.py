"""The laboratory's settings as the values of a form, and back."""

import io
from pathlib import Path

from qc.core.dates import parse_date
from qc.core.files import read_bytes, sha256, write_beside, write_whole
from qc.services.web import forms
from qc.services.web.forms import Input, Values
from qc.services.web.lots import FormError
from qc.services.web.parts import faults_by_field, field_names
from qc.services.web.workplace import Workplace
from qc.spec import lab
from qc.spec.editing import edited
from qc.spec.faults import SpecError
from qc.spec.toml_file import LARGEST_FILE, TomlFile
from qc.wording import LANGUAGES, Message, Voice

LETTERHEAD = (
    Input("name"),
    Input("authorised_by"),
    Input("lang", "choice", LANGUAGES),
    Input("address", "lines"),
)
INSTRUMENT = (Input("id"), Input("name"), Input("calibration_due", "date"), Input("certificate"))
GRADING = (Input("grade_a", "number"), Input("grade_b", "number"), Input("least_lots", "number"))


def values_of(workplace: Workplace, voice: Voice) -> Values:
    """With `seen`, the SHA-256 of the file."""
    content = _content(workplace)
    table = TomlFile(content, workplace.lab_file.name).table
    values = forms.values_of(table, "", LETTERHEAD, voice) | {"seen": sha256(content)}
    values |= forms.values_of(table.get("audit"), "audit.", GRADING, voice)
    values |= forms.values_of_list(table.get("instrument"), "instrument", INSTRUMENT, voice)
    for name, text in values.items():
        if name.endswith(".calibration_due") and (day := parse_date(text)):
            values[name] = day.isoformat()
    return values


def save(workplace: Workplace, values: Values, logo: bytes, voice: Voice) -> None:
    """Or raise a `FormError` with all faults. `logo` is empty unless a new one was chosen."""
    content, path = _content(workplace), workplace.lab_file
    if sha256(content) != values.get("seen"):
        raise FormError({"": Message("draft.file_changed")})
    table = TomlFile(content, path.name).table
    steps = [forms.changes_of(table, (), LETTERHEAD, values, voice)]
    steps.append(
        forms.changes_of(table.get("audit"), ("audit",), GRADING, forms.within(values, "audit."), voice)
    )
    steps += forms.changes_of_list(table.get("instrument"), "instrument", INSTRUMENT, values, voice)
    if logo or values.get("no_logo"):
        steps.append({("logo",): _kept_beside(path, logo) if logo else None})
    try:
        for changes in steps:
            content = edited(content, changes, path.name)
        lab.from_bytes(content, path)
    except SpecError as error:
        raise FormError(faults_by_field(error, field_names(values), voice)) from None
    write_whole(path, content)


def _content(workplace: Workplace) -> bytes:
    return read_bytes(workplace.lab_file, LARGEST_FILE) if workplace.lab_file.is_file() else b""


def _kept_beside(settings: Path, logo: bytes) -> str:
    """Gives its file's name. A picture that no report could print is refused now."""
    from PIL import Image

    try:
        picture = Image.open(io.BytesIO(logo), formats=("PNG", "JPEG"))
        picture.load()
    except Exception:  # Pillow raises many kinds
        raise FormError({"logo": Message("form.logo", most=LARGEST_FILE // 2**20)}) from None
    if len(logo) > LARGEST_FILE:
        raise FormError({"logo": Message("form.logo", most=LARGEST_FILE // 2**20)})
    return write_beside(settings.parent, "logo", {f".{str(picture.format).lower()}": logo})[0][0].name
