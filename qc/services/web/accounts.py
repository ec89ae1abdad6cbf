"""Accounts, and the desk that holds them."""

from qc.desk.accounts import LOGIN_SECONDS, Account, Accounts, Role
from qc.desk.store import Desk

__all__ = ["LOGIN_SECONDS", "Account", "Accounts", "Desk", "Role"]
