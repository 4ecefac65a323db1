"""From the first request to GO: the alert, levels, group reports and updates."""
