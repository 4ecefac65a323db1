"""Changing the roster from chat."""

from bot.handlers.command import Command

COMMANDS: tuple[Command, ...] = ()
