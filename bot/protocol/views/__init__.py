"""The state in words: the board, briefings, and what one member owes."""
