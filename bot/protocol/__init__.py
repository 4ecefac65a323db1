"""The conference's rules. No I/O, no clock, no SDK."""
