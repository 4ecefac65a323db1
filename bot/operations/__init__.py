"""Keeping an installation running: its workers, checks, backups and erasure of old data."""
