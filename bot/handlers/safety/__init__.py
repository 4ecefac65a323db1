"""Commands for emergencies and the attention list."""
