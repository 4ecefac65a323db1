"""What every rule uses: the turn, who holds which duty, and how a page is made."""
