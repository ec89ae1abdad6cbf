"""One module for each measuring machine's own format."""
