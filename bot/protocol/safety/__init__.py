"""Emergencies, the attention list, and who is unaccounted for."""
