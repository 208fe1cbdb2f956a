"""Widgets for a method's settings, and the address that holds them."""
