"""Reads and writes the files that users keep: rosters, spreadsheets and maps."""
