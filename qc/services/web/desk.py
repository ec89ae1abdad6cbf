"""The desk: accounts, and lots in progress."""

from qc.desk.accounts import LOGIN_SECONDS, Account, Accounts, Role
from qc.desk.drafts import Cell, Draft, Drafts
from qc.desk.store import Desk

__all__ = ["LOGIN_SECONDS", "Account", "Accounts", "Cell", "Desk", "Draft", "Drafts", "Role"]
