"""Filling, taking and handing over duties."""
