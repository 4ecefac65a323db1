"""Who is this, may they, and what do they ask. One module for each family of commands. No I/O."""
