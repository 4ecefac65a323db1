"""Recognises the SOS button, which every adapter keeps and sets apart."""

from bot.handlers.core.grammar import read_command
from bot.model.messages import Button


def verb_of(button: Button) -> str:
    words = read_command(f"/callout {button.command}")
    return words.verb if words else ""


def is_sos(button: Button) -> bool:
    return verb_of(button) == "sos"
