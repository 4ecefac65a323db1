"""Asking people to call, and who could not be reached."""
