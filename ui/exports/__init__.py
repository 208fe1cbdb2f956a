"""Downloads from a page."""
