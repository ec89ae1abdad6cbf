"""The `qc` command. Each command loads what it needs only when it runs, so that the quick ones stay quick."""

from qc.cli.running import main
from qc.cli.tree import commands

__all__ = ["commands", "main"]
