"""What every message about an incident carries: its name, buttons bound to it, and how to answer."""

import re
from dataclasses import replace

from bot.protocol.incident import Incident
from bot.protocol.messages import Button, Message
from bot.protocol.phrases import listed

# Verbs that work without `callout` in front.
BARE_VERBS = ("ack", "take", "pass", "enroute", "checkin", "onscene", "homeward", "home", "confirm")
_ANSWERS = {"avail yes": "Y", "avail no": "N", "avail maybe": "M"}


def stamp(message: Message, incident: Incident | None, *, several: bool) -> Message:
    prefix = f"{incident.number}-" if incident and several else ""
    ways = [_typed(button, prefix) for button in message.buttons if not button.opens_form]
    reply = message.reply.replace("{v}", prefix) or (f"Reply {listed(ways, 'or')}." if ways else "")
    if incident is None:
        return replace(message, reply=reply)

    text, short = message.text, message.short or message.text
    if prefix:
        text, short = (re.sub(r"/callout (?!\d-|help)", f"/callout {prefix}", t) for t in (text, short))
    mention = f"incident {incident.number}"
    if mention not in text.lower():
        text += f"\nIncident {incident.number}" + (f": {incident.title}" if incident.title else "")
    if mention not in short.lower():
        short += f" ({mention})"
    if incident.drill:
        text, short = f"DRILL {text}", f"DRILL {short}"
    # The id, unlike the digit, is never reused, so an old button cannot act on a new incident.
    buttons = tuple(replace(button, command=f"#{incident.id} {button.command}") for button in message.buttons)
    return replace(message, text=text, short=short, reply=reply, buttons=buttons)


def _typed(button: Button, prefix: str) -> str:
    if button.command in _ANSWERS:
        return prefix + _ANSWERS[button.command]
    if button.command.split()[0] in BARE_VERBS:
        return prefix + button.command.upper()
    return f"'callout {prefix}{button.command}'"
