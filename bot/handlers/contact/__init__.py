"""Commands for reaching people, the board and the roster."""
