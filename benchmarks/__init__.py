"""Speed, measured against loopback providers. See docs/performance.md."""
