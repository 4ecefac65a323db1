"""Turns what somebody wrote into a command, and takes it to its handler."""
