from datetime import date

from qc.records.switching import Decision


def decisions(lots):
    """R is a reject, A an accept under the tightened plan, and a one under the normal plan."""
    return [Decision(date(2026, 1, 5), at, lot != "R", lot == "A") for at, lot in enumerate(lots)]
