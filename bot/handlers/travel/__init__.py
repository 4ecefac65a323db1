"""Commands for members' answers and journeys."""
