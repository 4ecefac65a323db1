"""Who may use a command, and whom everyone else should ask."""

from dataclasses import dataclass

from bot.model.conference import ADMIN, Duty
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.phrases import listed
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


@dataclass(frozen=True)
class Permission:
    # For the reference and for refusals: "Only {who} can ...".
    who: str
    # Duties held on the incident, stand-ins included.
    holding: tuple[Duty, ...] = ()
    # Duties that it is enough to be qualified for.
    qualified: tuple[Duty, ...] = ()
    staff: bool = False
    admin: bool = False
    anyone: bool = False
    # A duty on any open incident will do, as the ACA weighs one against another.
    across: bool = False

    def allows(self, turn: Turn, member: Member, incident: Incident | None) -> bool:
        """Whether a member has this permission. With no incident, a duty on any open one counts."""
        if self.anyone or (self.admin and ADMIN in member.roles):
            return True
        if self.staff and member.level in turn.conference.staff_levels:
            return True
        if any(holders.qualified(turn, member, duty) for duty in self.qualified):
            return True
        return any(self._holds(turn, member, i) for i in self._incidents(turn, incident))

    def _incidents(self, turn: Turn, incident: Incident | None) -> list[Incident]:
        if incident is None:
            return turn.world.open_incidents
        return (
            [i for i in turn.world.open_incidents if i.drill == incident.drill] if self.across else [incident]
        )

    def _holds(self, turn: Turn, member: Member, incident: Incident) -> bool:
        if any(duty in self.holding for duty in holders.duties_of(incident, member)):
            return True
        return Duty.CDO in self.holding and member in holders.acting(turn, incident, Duty.CDO)

    def refusal(self, turn: Turn, incident: Incident | None, doing: str) -> str:
        incidents = self._incidents(turn, incident)
        ask = [m for i in incidents for m in turn.members(i.duties.values()) if self._holds(turn, m, i)]
        ask += [member for duty in self.qualified for member in holders.all_qualified(turn, duty)]
        ask += holders.administrators(turn) if self.admin else []
        ask = ask or [member for i in incidents for member in holders.dispatch(turn, i)]
        ask = ask or holders.all_qualified(turn, Duty.AO)
        names = listed([member.with_phone for member in dict.fromkeys(ask)][:3], "or")
        return f"Only {self.who} can {doing}, so nothing was done." + (f" Ask {names}." if names else "")


_LEADING = (Duty.IC, Duty.AR, Duty.AO, Duty.DS, Duty.CDO, Duty.ACA)

ANYONE = Permission("any member", anyone=True)
ADMINISTRATOR = Permission("an administrator", admin=True)
OFFICER = Permission("the incident's IC, AR, AO, DS, CDO or ACA", _LEADING)
LEVEL_SETTER = Permission("an alert officer, or the incident's IC, AR, DS, CDO or ACA", _LEADING, (Duty.AO,))
OFFICER_OR_GDO = Permission("an officer of the incident, or a GDO", (*_LEADING, Duty.GDO), (Duty.GDO,))
DISPATCH = Permission("the incident's DS or CDO", (Duty.DS, Duty.CDO))
GDO = Permission("a GDO or dispatch", (Duty.DS, Duty.CDO, Duty.GDO), (Duty.GDO,))
ACA = Permission("the ACA", (Duty.ACA,), across=True)
PAGE_SENDER = Permission(
    "incident staff, a GDO, an officer or an administrator",
    (*_LEADING, Duty.GDO),
    (Duty.AO, Duty.DS, Duty.CDO, Duty.GDO),
    staff=True,
    admin=True,
)


OPENER = Permission("an alert officer", qualified=(Duty.AO,))
