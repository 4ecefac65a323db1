"""Reads a GDO's report of who can go from their group."""
