"""The find or suspension, closing, and withdrawing a mistaken page."""
