"""Work that takes too long for a page's first view."""
