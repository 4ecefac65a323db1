"""Servers on 127.0.0.1 that stand in for providers and enforce their limits and errors."""
