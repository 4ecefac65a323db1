"""Callout. These modules are internal; the README lists the public interfaces."""

__version__ = "0.1.0"
