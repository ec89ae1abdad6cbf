"""From a plan and a table of readings to a result. Nothing here opens a file or prints."""

from qc.judge.inspection import judge

__all__ = ["judge"]
