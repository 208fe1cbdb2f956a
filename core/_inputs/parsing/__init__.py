"""Dates written as text. The file reader and the checks of an index both read them here, so the two never disagree."""
