"""Reads calls for help, and reports of emergencies and trouble. `verdict` says how."""
