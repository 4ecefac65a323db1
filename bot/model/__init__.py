"""The nouns, with no rules: members, incidents, messages and the conference."""
