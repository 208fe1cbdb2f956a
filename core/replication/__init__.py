"""The papers' examples, their published values, and the scorecard that compares ours with them."""
