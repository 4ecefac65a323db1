"""What may go on the roster, whether it comes from a file or from chat."""
