"""Commands for duties, and for dispatch's desk."""
