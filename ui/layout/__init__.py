"""What every page is drawn with: its frame, tabs, charts and plain text."""
