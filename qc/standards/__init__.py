"""One package a standard: pure functions, with the tables beside them."""
