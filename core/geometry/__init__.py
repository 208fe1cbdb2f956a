"""Linear relations among series, and the sets of coefficients that a test accepts. Several methods build on them."""
