"""Callout. These modules are internal; the README lists the public interfaces."""
