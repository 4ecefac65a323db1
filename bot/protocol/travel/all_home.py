"""Telling each GDO, and then dispatch, when everyone that they answer for is home."""

from bot.model.incident import Incident
from bot.model.messages import Button, Priority, Topic
from bot.model.phrases import sentences
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting


def keep_watch(turn: Turn, incident: Incident) -> None:
    """After the end, announce each group whose last person has been accounted for. Runs after every turn."""
    if incident.responding or incident.cancelled:
        incident.still_out = []
        return
    afield = [turn.roster[key].group for key in incident.responders if incident.afield(key)]
    out = list(dict.fromkeys([one.group for one in accounting.unaccounted(turn, incident)] + afield))
    before, incident.still_out = incident.still_out, out
    # Someone may turn out not to be home before the news has left.
    for group in [group for group in out if group not in before]:
        turn.stop(incident.topic(Topic.ALL_HOME, group or "all"))
        turn.stop(incident.topic(Topic.ALL_HOME, "all"))
    for group in [group for group in before if group and group not in out]:
        if any(
            member.group == group
            for member in turn.members(key for key, r in incident.responders.items() if r.visits)
        ):
            text, topic = (
                f"All of {group} are home. You are released as its GDO.",
                incident.topic(Topic.ALL_HOME, group),
            )
            gdo = holders.gdo_of(turn, incident, group)
            turn.tell(gdo, incident, text, priority=Priority.REMINDER, topic=topic, author_too=True)
    if before and not out and incident.open:
        turn.tell(
            holders.dispatch(turn, incident),
            incident,
            sentences("Everyone is home. Dispatch can close.", accounting.on_anothers_word(turn, incident)),
            Button("Close (888)", "close"),
            priority=Priority.REMINDER,
            topic=incident.topic(Topic.ALL_HOME, "all"),
            author_too=True,
        )
