"""The acceptance records: a store that is only added to, its hash chain, and suppliers' history."""
