"""Splits what was typed into an incident, a verb and the rest."""

import re
import unicodedata
from dataclasses import dataclass

_DASHES = r"\-*\u2010-\u2015"
_COMMAND = re.compile(r"(?:/\s*callout(?:@\w+)?|callout)(?![a-z])[\s:,]*|/(?=\w)", re.IGNORECASE)
_BOUND = re.compile(r"#(\d{1,9})\s+")
_PREFIX = re.compile(rf"([1-9])(?:\s*[{_DASHES}:]\s*|\s+)(?=[a-z]|\d{{3}}(?!\d))", re.IGNORECASE)
_VERB = re.compile(
    r"(en[ -]?route|on[ -]?scene|check[ -]?in|hand[ -]?over"
    r"|turn[ -]?around|fly[ -]?in|not[ -]?yet|all[ -]?clear)(?![a-z])"
    rf"|(\d[\d{_DASHES}]*(?![a-z])|[a-z]+)(?:@\w+)?",
    re.IGNORECASE,
)
# Controls, and the marks that reorder text on screen.
_HIDDEN = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True)
class Words:
    verb: str
    text: str
    # It began with a slash, so it is surely meant as a command.
    slash: bool = True
    # The incident's digit, as typed, or its id, from a button.
    number: int | None = None
    bound: int | None = None
    # It answers the bot's own question, or only tracks someone more, so by text it needs no code.
    confirmed: bool = False
    # What plain words sound like, if they are not sure enough to be carried out unasked.
    guess: str = ""
    # The member whom that guess is about.
    about: int | None = None


def clean(text: str) -> str:
    text = unicodedata.normalize("NFC", re.sub(r"\r\n?|[\u2028\u2029]", "\n", text))
    return _HIDDEN.sub("", text).replace("\u00a0", " ").strip()


def read_command(text: str) -> Words | None:
    """Split a command into its incident, verb and text. None for free text."""
    lead = _COMMAND.match(text)
    if not lead:
        return None
    rest = text[lead.end() :]
    bound = _BOUND.match(rest)
    rest = rest[bound.end() :] if bound else rest
    prefix = _PREFIX.match(rest)
    rest = rest[prefix.end() :] if prefix else rest
    found = _VERB.match(rest)
    if found and found[1]:
        verb = re.sub(r"[ -]", "", found[1])
    else:
        verb = re.sub(f"[{_DASHES}]", "-", found[2]).rstrip("-") if found else "".join(rest.split()[:1])
    tail = rest[found.end() :] if found else rest.removeprefix(verb)
    return Words(
        verb.lower(),
        re.sub(r"^[:,.!?]*\s*(?:[-\u2013\u2014]\s+)?", "", tail).strip(),
        slash=text.startswith("/"),
        number=int(prefix[1]) if prefix else None,
        bound=int(bound[1]) if bound else None,
    )
