"""Which data a visitor analyses, and the widgets that change that."""
