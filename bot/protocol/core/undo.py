"""The history behind 000: each sender's last page, and what withdrawing it would restore."""

from bot.model.incident import Incident
from bot.model.world import LastPage
from bot.protocol.core.turn import Turn


def remember(turn: Turn, code: str, incident: Incident | None, *topics: str) -> LastPage:
    """Record the author's page for 000. Call it before paging, so that 000 finds what follows."""
    last = LastPage(
        code=code,
        at=turn.now,
        serial=turn.serial(),
        topics=list(topics),
        incident=incident.id if incident else None,
    )
    if turn.author:
        earlier = turn.shared.last_pages.get(turn.author.id)
        if earlier and earlier.incident == last.incident:
            # Only the callout itself is worth reaching back for, past any number of updates.
            last.earlier = earlier if earlier.opened or earlier.phase else earlier.earlier
        turn.shared.last_pages[turn.author.id] = last
    return last


def overtake(turn: Turn, incident: Incident) -> None:
    """Forget the incident's earlier steps: withdrawing one now would undo the new step too."""
    for last in turn.shared.last_pages.values():
        if last.incident == incident.id:
            last.earlier = None
    turn.shared.last_pages = {
        sender: last
        for sender, last in turn.shared.last_pages.items()
        if last.incident != incident.id or not (last.opened or last.phase)
    }
