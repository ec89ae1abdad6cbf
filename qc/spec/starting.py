"""Commented specs that work as they are, for a user to start from."""

from pathlib import Path


def starter(kind: str, lang: str = "en") -> str:
    """The text of a spec of this kind, or with "lab" of the laboratory's settings."""
    return (Path(__file__).with_name("starters") / lang / f"{kind}.toml").read_text(encoding="utf-8")
