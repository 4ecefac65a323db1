"""Members' answers, and their journeys out and back."""
