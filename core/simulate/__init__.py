"""Data-generating processes and seeded, parallel replications."""
