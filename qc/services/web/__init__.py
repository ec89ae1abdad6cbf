"""The jobs of the web application: those on lots in progress, on forms, and on accounts."""
