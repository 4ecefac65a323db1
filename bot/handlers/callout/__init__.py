"""Commands for the alert, levels, group reports and updates."""
