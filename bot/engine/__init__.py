"""Runs the rules in transactions, on stored events and due deadlines."""
