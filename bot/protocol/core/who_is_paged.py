"""Whom a level pages, and whom it asks to go."""

from bot.model.conference import Level
from bot.model.incident import Callout, Incident
from bot.model.members import Member
from bot.model.messages import Priority
from bot.model.phrases import fold, listed, sentences
from bot.protocol.core.turn import Turn

_NOTIFICATION = Level(need="Nobody is asked to respond")


def level_of(turn: Turn, callout: Callout) -> Level:
    # A level may have left conference.toml since an incident was opened at it.
    return turn.conference.levels.get(callout.level, _NOTIFICATION)


def priority(turn: Turn, member: Member) -> Priority:
    """A member's place in the order of sending: ICs and staff before everyone else."""
    return Priority.STAFF if member.level in turn.conference.staff_levels else Priority.EVERYONE


def callout_for(incident: Incident, member: Member) -> Callout | None:
    state = incident.groups.get(member.group)
    return state.callout if state else None


def waived(turn: Turn, incident: Incident) -> bool:
    """Whether no group is asked to report or to send, so that an alert runs like a notification."""
    callouts = [state.callout for state in incident.groups.values() if state.callout]
    return not any(callout.reports or level_of(turn, callout).sends for callout in callouts)


def sending(turn: Turn, callout: Callout | None) -> bool:
    return callout is not None and callout.selected and level_of(turn, callout).sends


def any_sending(turn: Turn, incident: Incident) -> bool:
    return any(sending(turn, state.callout) for state in incident.groups.values())


def requested_levels(turn: Turn, callout: Callout) -> tuple[str, ...]:
    if callout.limited:
        return callout.training or tuple(level.code for level in turn.conference.training)
    return level_of(turn, callout).pages


def selects(turn: Turn, callout: Callout | None, member: Member) -> bool:
    if callout is None or not callout.selected or member.level not in requested_levels(turn, callout):
        return False
    if callout.skills and not {fold(skill) for skill in member.skills} & {fold(s) for s in callout.skills}:
        return False
    # Someone whose age is unknown is paged, and the page states the limit.
    return not (callout.min_age and member.birth_year and turn.now.year - member.birth_year < callout.min_age)


def wanted(turn: Turn, callout: Callout | None, member: Member) -> bool:
    return sending(turn, callout) and selects(turn, callout, member)


def level_name(turn: Turn, callout: Callout) -> str:
    return (
        "Limited callout"
        if callout.limited and callout.level == "332"
        else turn.conference.code_name(callout.level)
    )


def need(turn: Turn, callout: Callout) -> str:
    level = level_of(turn, callout)
    if callout.limited:
        asked = sentences(
            "Need",
            str(callout.number or ""),
            listed(callout.training, "or") or "members",
            f"with {listed(callout.skills, 'or')}" if callout.skills else "",
            f"aged {callout.min_age} or over" if callout.min_age else "",
        )
    else:
        field = [code for code in level.pages if code not in turn.conference.staff_levels]
        asked = level.need + (
            f" ({callout.number} {listed(field, 'or')})" if callout.number and field else ""
        )
    return sentences(f"{asked}.", f"At base {turn.clock(callout.at)}." if callout.at and level.sends else "")
