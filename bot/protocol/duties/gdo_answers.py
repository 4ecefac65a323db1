"""A GDO's answer for their group, which also makes them its GDO if it has none."""

from bot.model.codes import LEVEL_CODES
from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Topic
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


def release(turn: Turn, incident: Incident, group: str) -> None:
    incident.group(group).unanswered = None
    turn.clear_deadlines(incident, Due.OTHER_GDOS, Due.GDO_SILENT, key=group)
    turn.stop(incident.topic(Topic.GDO, group))
    turn.waive(incident, f"gdo/{group}")


def answers(turn: Turn, incident: Incident, member: Member) -> bool:
    """Whether a GDO could have had the page that waits for their group's answer, when they wrote."""
    state = incident.groups.get(member.group)
    if state is None or (page := state.unanswered) is None or not holders.is_gdo(turn, incident, member):
        return False
    if (
        page.at is None
        or turn.saw(member, page.topic, page.at)
        or turn.saw(member, incident.topic(Topic.GDO), page.at)
    ):
        return True
    # A level is also posted in the channel, which is all that a GDO who was not paged can have seen.
    return turn.written >= page.at and (page.code in LEVEL_CODES or member.id not in page.asked)


def heard(turn: Turn, incident: Incident, member: Member, *, ack: bool = False) -> str:
    """Take a GDO's message as the group's answer to its page. Returns what to tell them of it.

    Only an `ack` of the end vouches for a counted team that is not known to have left.
    """
    state = incident.groups.get(member.group)
    if state is None or not incident.open or not holders.is_gdo(turn, incident, member):
        return ""
    if state.unanswered and not answers(turn, incident, member):
        return ""
    if (
        not incident.responding
        and incident.ending
        and (ack or not state.waiting)
        and (state.unanswered or turn.saw(member, incident.topic(), incident.ending.at))
    ):
        state.end_heard = True
    if state.unanswered:
        turn.log(incident, Kind.ANSWER, f"{member.group} answered {state.unanswered.code}")
        turn.answered(member, incident.topic(Topic.GDO, member.group))
        turn.met(incident, f"gdo/{member.group}")
        release(turn, incident, member.group)
    if state.gdo is not None and not state.run_by_dispatch:
        return ""
    if state.run_by_dispatch:
        state.run_by_dispatch = False
        text = f"{member.with_phone} has answered for {member.group} and is its GDO. You no longer run it."
        turn.tell(holders.dispatch(turn, incident), incident, text)
    state.gdo = member.id
    turn.log(incident, Kind.DECISION, f"{member} is {member.group}'s GDO")
    return f"You are {member.group}'s GDO."
