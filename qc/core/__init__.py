"""What every layer needs: the error and its place, units, numbers, text, dates and files."""
