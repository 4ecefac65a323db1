"""Keeping an installation running: its workers, its checks, its backups and what it forgets."""
