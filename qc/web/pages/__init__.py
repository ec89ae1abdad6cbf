"""A module for each group of pages. Each parses a request, calls a service and fills a template."""
