"""Slack and Telegram."""
