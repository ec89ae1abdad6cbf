"""Shows a result or a plan: as JSON, on a terminal, in a spreadsheet, as a PDF. Nothing here decides."""
