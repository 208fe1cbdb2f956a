"""The parts of the Teaching page."""
