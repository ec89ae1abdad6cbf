"""The folders of one laboratory: its specs, its settings and its reports. No path comes from a request."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from qc.core.errors import InputError, refusal
from qc.core.files import LAB_FILE, lab_file, safe_name, sha256, write_beside, write_whole
from qc.plan import Lab, Plan
from qc.services.files import SpecFile
from qc.spec.lab import find_lab

_NO_SPECS = (LAB_FILE, "pyproject.toml")


@dataclass(frozen=True, kw_only=True)
class Workplace:
    """A spec goes by its file's name, without the suffix."""

    specs: Path
    out: Path
    db: str
    named_lab: Path | None = None

    @property
    def lab_file(self) -> Path:
        """Where the commands would find it; or else beside the specs."""
        return lab_file(self.named_lab, self.specs, Path()) or self.specs / LAB_FILE

    def lab(self) -> Lab:
        """Its settings, if it has any."""
        return find_lab(self.lab_file) if self.lab_file.is_file() else Lab()

    def spec(self, name: str) -> SpecFile:
        """As it is now."""
        return SpecFile(name=f"{name}.toml", content=SpecFile.at(self._path(name)).content)

    def plans(self) -> dict[str, Plan | InputError]:
        """Of each spec, or else its faults."""
        found: dict[str, Plan | InputError] = {}
        for name in self._paths():
            try:
                found[name] = plan_of(self.spec(name))
            except InputError as error:
                found[name] = error
        return found

    def titles(self) -> dict[str, str]:
        """Of each part whose spec has no fault. The file's name tells two of one number apart."""
        parts = {name: plan.part for name, plan in self.plans().items() if isinstance(plan, Plan)}
        return {
            name: " · ".join(
                filter(None, (part.number, part.name, "" if name == safe_name(part.number) else name))
            )
            for name, part in parts.items()
        }

    def add_spec(self, number: str, content: bytes) -> str:
        """Gives its name, which is like its part's number."""
        stem = safe_name(number)
        if f"{stem}.toml".casefold() == LAB_FILE:
            stem += "_part"
        return write_beside(self.specs, stem, {".toml": content})[0][0].stem

    def replace_spec(self, name: str, content: bytes, seen: str) -> None:
        """`seen` is the SHA-256 of the spec that was edited."""
        if sha256(self.spec(name).content) != seen:
            raise refusal(None, "draft.file_changed")
        write_whole(self._path(name), content)

    def _paths(self) -> dict[str, Path]:
        paths = sorted(self.specs.glob("*.toml"))
        return {path.stem: path for path in paths if path.name.casefold() not in _NO_SPECS}

    def _path(self, name: str) -> Path:
        if path := self._paths().get(name):
            return path
        raise refusal(None, "draft.no_spec", name=name)


@lru_cache(maxsize=512)
def plan_of(spec: SpecFile) -> Plan:
    """A plan never changes, so the same bytes need not be checked again."""
    return spec.plan()
