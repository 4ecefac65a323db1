"""How much of the board one member may see. Viewers with the same sight share one rendering."""

import re
from dataclasses import dataclass

from bot.handlers.core.permissions import OFFICER, OFFICER_OR_GDO
from bot.model.incident import Incident
from bot.model.members import Member, Via
from bot.model.phones import read_phone
from bot.protocol.core.turn import Turn

_PHONE = re.compile(r"(?<![\d.])(?:\+\d{8,15}|(?:\(\d{3}\) ?|\d{3}[-. ]?)\d{3}[-. ]?\d{4})(?!\d)")


@dataclass(frozen=True)
class Sight:
    officer: bool = False
    # The group whose GDO is looking.
    group: str = ""

    @staticmethod
    def of(turn: Turn, incident: Incident, member: Member) -> "Sight":
        if not OFFICER_OR_GDO.allows(turn, member, incident):
            return Sight()
        return Sight(officer=True) if OFFICER.allows(turn, member, incident) else Sight(group=member.group)

    @property
    def words(self) -> bool:
        """Whether this viewer may see the log and members' own words, which may be personal."""
        return self.officer or bool(self.group)

    def phone(self, member: Member) -> str:
        return member.phone if self.officer or (self.group and member.group == self.group) else ""

    def screened(self, turn: Turn, text: str) -> str:
        """Hide the phone numbers that this viewer may not see, in text such as reminders and the log."""

        def screen(number: re.Match[str]) -> str:
            owners = turn.roster.at(Via.SMS, read_phone(number[0], turn.conference.region) or "")
            return number[0] if any(map(self.phone, owners)) else "[number]"

        return text if self.officer else _PHONE.sub(screen, text).replace(" ([number])", "")
