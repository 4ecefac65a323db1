"""The attention list: words that the bot could not act on, each kept until a person has seen it."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import ROAD, Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.phrases import counted, excerpt, fold, lines, listed
from bot.model.safety import AttentionItem, Hints
from bot.model.scene import Officer
from bot.protocol.core import holders, rate_limits
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting, emergencies
from bot.protocol.scene import officers

_LONGEST_WORDS = 1000
# Anyone can text the bot, so items that are not urgent give way to newer ones. The log keeps them.
_MOST_ROUTINE = 40
# A person in trouble may say so again. Only a machine goes on and on.
_MOST_COPIES = 3
_ANOTHER = frozenset(("he", "hes", "him", "she", "shes", "her", "them", "they", "theyre", "other", "others"))


class Passed(NamedTuple):
    """What became of some words."""

    # Who is being sent them now.
    readers: list[Member]
    # They were on the list already.
    repeat: bool = False

    def __str__(self) -> str:
        if self.readers:
            return f"I passed it to {listed(self.readers)}."
        return "It is already on dispatch's list." if self.repeat else "It is on dispatch's list, unsent."


class Sounds(NamedTuple):
    """The command that some words sound like."""

    # What their readers are told first.
    lead: str
    # The command that settles them. Empty if a person must read them all the same.
    awaits: str
    # What a reader may do about them.
    buttons: tuple[Button, ...] = ()


def topic(item: AttentionItem) -> str:
    """Not under the incident's own, so that nothing which ends an incident can stop it."""
    return f"{Topic.ATTENTION.path}{item.number}/"


def from_member(
    turn: Turn,
    incident: Incident,
    member: Member,
    words: str,
    *,
    loud: bool = False,
    chased: bool = True,
    doubt: bool = False,
    was_out: bool = False,
    sounds_like: Sounds | None = None,
    hints: Hints | None = None,
) -> Passed:
    """List a member's words. If they may be out it is urgent, and what is `loud` goes by every text route.

    With `doubt`, they are not tracked but sound as if they were out. With `was_out`, this message ended that.
    Words that sound like a command go to the IC and dispatch as well.
    """
    responder, alarm = incident.responder(member.id), emergencies.own(turn, member)
    responder.unread_at = turn.written
    doubt_the_car(turn, incident, member, words)
    # Dispatch is who would read them, and cannot mark its own words seen.
    at_the_desk = member in holders.dispatch(turn, incident)
    others = hints.others if hints and not at_the_desk else []
    if hints and others and not sounds_like:
        doubt_others(turn, incident, hints)
    # Once it is over, words about somebody else may say that they are missing.
    doubt = doubt or (bool(others) and not incident.responding)
    urgent = incident.may_be_out(member.id) or was_out or loud or doubt or alarm is not None
    lead, readers = _lead_and_readers(turn, incident, member, urgent=urgent, doubt=doubt)
    if sounds_like:
        lead, readers = f"{sounds_like.lead}, {lead}", _in_charge(turn, incident, member) + readers
    readers = _someone(turn, incident, turn.members([responder.told_by]) + readers, member)
    sender = f"{lead}{member.with_phone}"
    passed = _add(
        turn, incident, member, sender, words, readers, urgent=urgent and chased, loud=loud, like=sounds_like
    )
    untracked = not (was_out or sounds_like or at_the_desk or turn.world.out_on(member.id))
    # No list of words is complete, so any that may be about a trip hold the close until they are read.
    of_a_trip = others or (hints and hints.of_a_trip)
    if (doubt or (untracked and incident.level and of_a_trip)) and not passed.repeat:
        incident.attention[-1].doubt, incident.attention[-1].named = True, others
    return passed


def _lead_and_readers(
    turn: Turn, incident: Incident, member: Member, *, urgent: bool, doubt: bool
) -> tuple[str, list[Member]]:
    """Where a member's words are said to be from, and who should read them."""
    place, alarm = incident.place_of(member.id), emergencies.own(turn, member)
    group, desk = holders.running(turn, incident, member.group), holders.dispatch(turn, incident)
    if incident.afield(member.id) or place is Place.ONSCENE:
        lead = "FROM THE FIELD, " if incident.afield(member.id) else "FROM THE SCENE, "
        readers = officers.holding(turn, incident, Officer.OO) + desk
    elif urgent:
        lead = (
            "FROM THE ROAD, " if place in ROAD else "MAY BE OUT, " * (doubt or incident.may_be_out(member.id))
        )
        # After closing it is the GDO who is still up.
        readers = desk + group if incident.open else group + desk
    else:
        # An officer of the search writes about the search, and not to their own group.
        officer = member.id in incident.duties.values()
        lead, readers = "", (_in_charge(turn, incident, member) if officer else []) or group
    if (car := incident.car_of(member.id)) and car.turning_since:
        # They may be coming on to base.
        readers = readers + holders.holders(turn, incident, *holders.IN_COMMAND)
    if alarm:
        lead, taker = "ON THEIR EMERGENCY, ", alarm.emergency.taken_by
        readers = turn.members([taker] if taker else alarm.emergency.rung) + readers
    return lead, readers


def from_officer(
    turn: Turn, incident: Incident, member: Member, words: str, like: Sounds, *, loud: bool
) -> Passed:
    """List words whose writer has been offered the command that they sound like."""
    if loud:
        readers = _someone(turn, incident, _in_charge(turn, incident, member), member)
    elif not (readers := [one for one in turn.reachable(holders.dispatch(turn, incident)) if one != member]):
        turn.log(incident, Kind.NOTE, f'{like.lead}: "{words}"')
        return Passed([])
    sender, urgent = f"{like.lead}, {member.with_phone}", loud or not like.awaits
    return _add(turn, incident, member, sender, words, readers, urgent=urgent, loud=loud, like=like)


def from_unplaced(turn: Turn, incident: Incident, member: Member, words: str) -> None:
    """List an answer whose writer was asked which search it is for, and has not said."""
    like = Sounds("NOT COUNTED, has not said for which search", "avail")
    readers = _someone(turn, incident, holders.running(turn, incident, member.group), member)
    sender = f"{like.lead}, {member.with_phone}"
    _add(turn, incident, member, sender, words, readers, urgent=False, loud=False, like=like)


def _in_charge(turn: Turn, incident: Incident, sender: Member) -> list[Member]:
    leaders = holders.all_dispatch(turn, incident) + holders.acting(turn, incident, Duty.IC)
    return [member for member in leaders if member != sender]


def doubt_others(turn: Turn, incident: Incident, hints: Hints) -> None:
    """Untracked members whom words name get the order at a find. Words of a trip also put them in doubt."""
    for key in hints.others:
        responder = incident.responders.get(key)
        if responder and responder.place is Place.READY and not incident.may_be_out(key):
            responder.unread_at = turn.written
            responder.doubted_at = turn.written if hints.of_a_trip else responder.doubted_at


def doubt_the_car(turn: Turn, incident: Incident, member: Member, words: str) -> None:
    """Unread words may say that their writer, or someone whom they name, is no longer in a shared car."""
    car = incident.car_of(member.id)
    if car is None or car.place is Place.HOME:
        return
    said = set(fold(words).split())
    # "Dropped him at his truck" may be about anyone aboard.
    anyone = car.place is not Place.ENROUTE and bool(said & _ANOTHER)
    named = car.members if anyone else {member.id, *turn.roster.ids_named_in(words)}.intersection(car.members)
    for member_id in named if car.members[1:] else ():
        incident.responders[member_id].maybe_apart = True
    of_a_guest = anyone or any(said.intersection(fold(guest).split()[:1]) for guest in car.guests)
    car.guests_apart |= (
        bool(car.guests) and of_a_guest and (car.place is not Place.ENROUTE or "dropped" in said)
    )


def from_outside(turn: Turn, incident: Incident, sender: str, words: str, *, loud: bool = False) -> Passed:
    """List what an agency or an unknown number wrote. It is shown, and never obeyed."""
    readers = _someone(turn, incident, holders.dispatch(turn, incident), None)
    return _add(turn, incident, None, sender, words, readers, urgent=loud, loud=loud)


def keep(turn: Turn, incident: Incident, sender: str, words: str) -> None:
    """List words that have been sent to someone already, so that they stand until they are seen."""
    _add(turn, incident, None, sender, words, [], urgent=False, loud=False)


def _someone(turn: Turn, incident: Incident, readers: list[Member], sender: Member | None) -> list[Member]:
    """These readers or, if none can be reached, the next people who can."""
    desk, everyone = holders.dispatch(turn, incident), holders.all_qualified(turn, Duty.AO)
    circles = (readers, desk, _officers(turn, incident), everyone)
    others = ([member for member in turn.reachable(circle) if member != sender] for circle in circles)
    return next((circle for circle in others if circle), [])


def _officers(turn: Turn, incident: Incident) -> list[Member]:
    return holders.all_dispatch(turn, incident) + holders.holders(
        turn, incident, Duty.AO, *holders.IN_COMMAND
    )


def _add(
    turn: Turn,
    incident: Incident,
    member: Member | None,
    sender: str,
    words: str,
    readers: list[Member],
    *,
    urgent: bool,
    loud: bool,
    like: Sounds | None = None,
) -> Passed:
    words = excerpt(words, _LONGEST_WORDS)
    what = like.lead if like else "Not understood" if member else f"From {sender}"
    turn.log(incident, Kind.NOTE, f'{what}: "{words}"')
    copies = [item for item in incident.attention if (item.sender, item.words) == (sender, words)]
    if copies and not (member and urgent and _says_more(turn, member, copies, loud=loud)):
        return Passed([], repeat=True)
    turn.shared.last_attention += 1
    item = AttentionItem(
        number=turn.shared.last_attention,
        at=turn.now,
        member=member.id if member else None,
        sender=sender,
        words=words,
        urgent=urgent,
        awaits=like.awaits if like else "",
        readers=[reader.id for reader in readers],
    )
    stale = [other for other in incident.attention if not (other.urgent or other.doubt)][: 1 - _MOST_ROUTINE]
    incident.attention = [other for other in incident.attention if other not in stale] + [item]
    # Two machines may be answering each other. New words from a member who is out are never held back.
    out = member and (urgent or accounting.may_be_aboard(turn, member))
    if not out and not rate_limits.take(turn, f"unclear/{member.id if member else sender}/{loud}"):
        return Passed([])
    late = (
        f" at {turn.clock(turn.written)}"
        if turn.now - turn.written > turn.conference.times.text_after
        else ""
    )
    message = Message(
        f'{sender} wrote{" again" if copies else ""}{late}, and it needs a person: "{words}"',
        reply=f"Reply SEEN {item.number}" + (f", or 'callout tell {item.number} TEXT'." if member else "."),
        buttons=(*(like.buttons if like else ()), *buttons(item)),
    )
    turn.page(
        readers,
        message,
        incident=incident,
        priority=Priority.ROLE if urgent else Priority.REMINDER,
        ladder=Ladder.EVERY_TEXT if loud else Ladder.FIRST,
        topic=topic(item),
    )
    return Passed(readers)


def _says_more(turn: Turn, member: Member, copies: list[AttentionItem], *, loud: bool) -> bool:
    """Whether words that are on the list already are news: a new answer, or trouble told again."""
    prompts = turn.shared.prompts.get(member.id, [])
    asked = any(prompt.at > copies[-1].at and turn.saw(member, prompt.topic, prompt.at) for prompt in prompts)
    return asked or not copies[-1].urgent or (loud and len(copies) < _MOST_COPIES)


def buttons(item: AttentionItem, suffix: str = "") -> tuple[Button, ...]:
    seen = Button(f"Seen{suffix}", f"seen {item.number}")
    return (
        (seen, Button(f"Reply{suffix}", f"tell {item.number}", opens_form=True)) if item.member else (seen,)
    )


def line(turn: Turn, item: AttentionItem) -> str:
    return f'{item.number}. {turn.clock(item.at)} {item.sender}: "{excerpt(item.words, 300)}"'


def headline(turn: Turn, incident: Incident) -> str:
    """For the board, which shows nobody's words or number."""
    names = dict.fromkeys(turn.roster[i.member].name if i.member else "outside" for i in incident.attention)
    waiting = counted(len(incident.attention), "message")
    return (
        f"NEEDS A PERSON: {waiting}, from {listed(list(names)[:8])}. See /callout attention." if names else ""
    )


def mark_seen(turn: Turn, incident: Incident, items: list[AttentionItem], how: str = "Seen") -> None:
    """Take items off the list, and with them any earlier copy of the same words."""
    latest = {(item.sender, item.words): item.number for item in sorted(items, key=lambda item: item.number)}
    items = [item for item in incident.attention if item.number <= latest.get((item.sender, item.words), 0)]
    incident.attention = [item for item in incident.attention if item not in items]
    for item in items:
        turn.log(incident, Kind.DECISION, f"{how}: {line(turn, item)}")
    if not any(item.urgent and item.chased for item in incident.attention):
        turn.stop(_chase_topic(incident))


def _chase_topic(incident: Incident) -> str:
    return f"{Topic.ATTENTION.path}chase/{incident.id}/"


def not_reached(turn: Turn, incident: Incident, path: str, member_id: int) -> None:
    """Go to the other officers at once if an urgent item has reached none of its readers."""
    for item in incident.attention:
        if item.urgent and path == topic(item) and member_id in item.readers and not item.chased:
            item.readers.remove(member_id)
            if not item.readers:
                item.chased, item.chased_at = 1, turn.now - turn.conference.times.attention_wait


def _due(turn: Turn, item: AttentionItem) -> datetime:
    # Three calls close together, then gaps that double up to two hours or so.
    longer: int = 2 ** min(max(item.chased - 2, 0), 4)
    return (item.chased_at or item.at) + turn.conference.times.attention_wait * longer


def keep_chasing(turn: Turn, incident: Incident) -> None:
    """Set the timer for the next urgent item that nobody has seen. Runs after every turn."""
    due = min((_due(turn, item) for item in incident.attention if item.urgent), default=None)
    turn.keep_deadline(None, Due.ATTENTION, incident.id, due)


def chase(turn: Turn, _: Incident | None, key: str) -> None:
    """Phone whoever should have seen the items that are due, and from the second time the other officers."""
    if (incident := turn.world.incidents.get(int(key))) is None:
        return
    urgent = [item for item in incident.attention if item.urgent]
    theirs: dict[Member, list[AttentionItem]] = defaultdict(list)
    # One call covers all that have had their time, so that several items do not ring in turn.
    for item in [item for item in urgent if item.chased or _due(turn, item) <= turn.now]:
        sender = turn.roster[item.member] if item.member else None
        first = holders.dispatch(turn, incident) if incident.open else turn.members(item.readers[:1])
        wider = turn.members(item.readers) + _officers(turn, incident) if item.chased else []
        for reader in _someone(turn, incident, first + wider, sender):
            theirs[reader].append(item)
            item.readers += [] if reader.id in item.readers else [reader.id]
        item.chased, item.chased_at = item.chased + 1, turn.now
        turn.log(incident, Kind.DEADLINE, f"Nobody has seen message {item.number} on the attention list")
    turn.stop(_chase_topic(incident))
    for reader, items in theirs.items():
        text = lines("NOT SEEN YET. This needs a person:", *(line(turn, item) for item in items[:5]))
        more = f"And {len(items) - 5} more: /callout attention." if items[5:] else ""
        keys = [button for item in items[:5] for button in buttons(item, f" {item.number}")[:1]]
        turn.tell(
            [reader],
            incident,
            lines(text, more),
            *keys,
            priority=Priority.ROLE,
            ladder=Ladder.EVERY,
            topic=_chase_topic(incident),
        )
