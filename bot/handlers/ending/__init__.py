"""Commands that end a search, and its records."""
