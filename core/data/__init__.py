"""Where series come from (snapshot, FRED, files) and how they become one aligned frame."""
