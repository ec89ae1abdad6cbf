"""MIL-STD-105E: single sampling plans by attributes."""

from qc.standards.sampling.plans import EDITION, check_aql, code_letter, single_plan

__all__ = ["EDITION", "check_aql", "code_letter", "single_plan"]
