"""4. The bot never claims a message that it did not send."""

import re

from tests.crowd import cast
from tests.crowd.checks.allowances import cut_off, deadline

LIMIT = 60
# An emergency that is already ringing was last sent up to this long ago.
_RINGING = 120


def _names(text):
    return [name for name in cast.MEMBERS if name in text]


def _claims(message):
    """Each claim's words, someone that it says was sent something, and a pattern for that something."""
    text, reader = message.text, message.to
    if found := re.search(r"I passed it to [^.]+", text):
        quoted = re.search(r'(?:could not read|understand all of) "([^"]{1,20})', text)
        words = re.escape(quoted[1]) if quoted else ""
        yield from ((found[0], name, rf"{reader}.*{words}") for name in _names(found[0]))
    if found := re.search(r"I am (?:also )?ringing [^.]+", text):
        yield from ((found[0], name, rf"(?i:emergency) from {reader}") for name in _names(found[0]))
    if found := re.search(r"I am telling [^.]+", text):
        yield from ((found[0], name, r"emergency from") for name in _names(found[0]))
    if found := re.search(r"444 sent to \d+ cars?: [^.]+", text):
        yield from ((found[0], name, r"^444") for name in _names(found[0]))
    if found := re.search(r"I have asked [^.]+ to turn them around", text):
        yield from ((found[0], name, r"turn them around") for name in _names(found[0]))
    if found := re.search(r"[^.]+ set out and never said [^.]+\. I have paged them", text):
        yield from ((found[0], name, r"^444") for name in _names(found[0]))
    if found := re.search(r"(44\d) sent to all groups", text):
        yield from ((found[0], name, rf"^{found[1]}") for name in cast.GDOS.values())
    if found := re.search(r"(333) sent for", text):
        yield from ((found[0], name, rf"^{found[1]}") for name in cast.GDOS.values())


def check(truth):
    for message in truth.sent:
        for claim, name, pattern in _claims(message):
            made = truth.earliest(message)
            since = made - _RINGING * ("ringing" in claim)
            due = deadline(truth, [name], message.at, LIMIT)
            kept = any(
                other.to == name and since <= other.at <= due and re.search(pattern, other.text, re.DOTALL)
                for other in truth.sent
            )
            if not (kept or cut_off(truth, name, made) or cut_off(truth, name, message.at)):
                yield due, f'{message.to} was sent "{claim}", but {name} was sent no such thing.'
