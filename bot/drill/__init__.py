"""The real engine on a simulated clock and simulated transports."""
