"""What every message about an incident carries: its name, buttons bound to it, and how to answer."""

import re
from dataclasses import replace

from bot.model.incident import Incident
from bot.model.messages import Button, Message
from bot.model.phrases import listed, sentences

# Verbs that work without `callout` in front.
BARE_VERBS = (
    "ack",
    "take",
    "pass",
    "enroute",
    "checkin",
    "onscene",
    "homeward",
    "home",
    "confirm",
    "notyet",
    "seen",
    "undo",
)
SOS = Button("SOS", "sos")
_ANSWERS = {"avail yes": "Y", "avail no": "N", "avail maybe": "M"}


def stamp(message: Message, incident: Incident | None, *, several: bool, real: bool = False) -> Message:
    """Name the incident, bind the buttons to it and say how to answer. Nothing `real` is marked DRILL."""
    prefix = f"{incident.number}-" if incident and several else ""
    reply = message.reply.replace("{v}", prefix) or how_to_answer(message.buttons, prefix)
    if incident is None:
        return replace(message, reply=reply)

    text, short = message.text, message.short or message.text
    if prefix:
        text, short = (re.sub(r"/callout (?!\d-|help)", f"/callout {prefix}", t) for t in (text, short))
    mention = f"incident {incident.number}"
    if mention not in text.lower():
        text += f"\nIncident {incident.number}" + (f": {incident.title}" if incident.title else "")
    if (several or incident.second) and mention not in short.lower():
        short += f" ({mention})"
    if incident.drill and not real:
        text, short = f"DRILL {text}", f"DRILL {short}"
    # The id, unlike the digit, is never reused, so an old button cannot act on a new incident.
    buttons = tuple(replace(button, command=f"#{incident.id} {button.command}") for button in message.buttons)
    return replace(message, text=text, short=short, reply=reply, buttons=buttons)


def how_to_answer(buttons: tuple[Button, ...], prefix: str) -> str:
    words, commands = [], []
    for button in buttons:
        if button.command in _ANSWERS:
            words.append(prefix + _ANSWERS[button.command])
        elif button.when:
            commands.append(
                f"{button.when[0].upper()}{button.when[1:]},"
                f" reply {prefix}{button.command.removeprefix('avail ').upper()}."
            )
        elif button.command.split()[0] in BARE_VERBS:
            words.append(prefix + button.command.upper())
        elif not button.opens_form:
            commands.append(f"{button.label}: 'callout {prefix}{button.command}'.")
    return sentences(f"Reply {listed(words, 'or')}." if words else "", *commands)


def with_sos(message: Message) -> Message:
    """Add the SOS button to a message that has buttons, for someone who may be out."""
    if not message.buttons or SOS in message.buttons:
        return message
    return replace(message, buttons=(*message.buttons, SOS))
