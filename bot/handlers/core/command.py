"""A command, written once for every channel."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from bot.handlers.core.permissions import ANYONE, Permission
from bot.handlers.core.request import Request
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Form
from bot.protocol.core.turn import Turn


class Scope(Enum):
    OPEN = auto()  # needs an open incident
    RECENT = auto()  # a recently closed one will do
    OPTIONAL = auto()  # takes the open incident if there is one
    NONE = auto()  # gets an incident only if the sender names one


@dataclass(frozen=True)
class Command:
    verb: str
    # What follows the verb, for help and the reference.
    usage: str
    # Completes "Only the IC can ...".
    does: str
    run: Callable[[Request], None]
    may: Permission = ANYONE
    scope: Scope = Scope.OPEN
    aliases: tuple[str, ...] = ()
    # It pages others, so one sent by SMS, or delayed on its way, must be confirmed.
    pages: bool | Callable[[Request], bool] = False
    # It wakes people and any number can be sent, so all but officers get only a few in a row.
    rationed: bool = False
    # Which incidents this member could mean. If that leaves more than one, they are asked.
    about: Callable[[Turn, Member, Incident], bool] | None = None
    # For a command that finds its own incident: settles it before a code is sent. False if it had to ask.
    settle: Callable[[Request], bool] | None = None
    # What must not wait while they are asked.
    meanwhile: Callable[[Request, list[Incident]], None] | None = None
    # Opened when all that follows the verb matches the pattern `form_on`.
    form: Callable[[Request], Form] | None = None
    form_on: str = ""

    def asks_for_form(self, text: str) -> bool:
        return re.fullmatch(self.form_on, text, re.IGNORECASE) is not None


def has_level(turn: Turn, member: Member, incident: Incident) -> bool:
    return incident.open and incident.level is not None


def has_text(request: Request) -> bool:
    """Whether words or fields follow the verb. Without them, some commands only show something."""
    return bool(request.text or request.fields)
