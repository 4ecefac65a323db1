"""What every handler uses: commands, requests, permissions and replies."""
