"""Task assignment on scene."""
