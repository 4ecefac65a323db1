"""Roster files: reading them as people keep them, and storing them."""

from bot.files.roster.reading import read_roster

__all__ = ["read_roster"]
