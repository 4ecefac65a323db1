"""A call for help: it rings more and more people until one takes it, and stays open until it is over."""

from datetime import timedelta
from typing import NamedTuple

from bot.model.conference import Duty
from bot.model.deadlines import Deadline, Due
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.pager_syntax import PagerPage, write_page
from bot.model.phones import ten_digits
from bot.model.phrases import excerpt, lines, listed, sentences, stopped
from bot.model.readings import Status
from bot.model.safety import Emergency
from bot.model.scene import Officer
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting
from bot.protocol.scene import alarms, officers, people

# How often whoever has taken one is asked whether it is over.
REMIND = timedelta(minutes=30)
_LAST_ROUND = 3
# The other pages that an `ack` may be meant for.
_ANSWERED = {
    Topic.CALLOUT,
    Topic.CHECKIN,
    Topic.ENDING,
    Topic.GDO,
    Topic.SCENE,
    Topic.SUMMONS,
    Topic.TURNAROUND,
}
_LONGEST_WORDS = 400


class Alarm(NamedTuple):
    """An open emergency, and its incident if its sender is on one."""

    emergency: Emergency
    incident: Incident | None

    @property
    def topic(self) -> str:
        # Not under the incident's own, so that nothing which ends an incident can stop it.
        return f"{Topic.EMERGENCY.path}{self.emergency.number}/"


def open_alarms(turn: Turn) -> list[Alarm]:
    """Oldest first."""
    alarms = [Alarm(emergency, None) for emergency in turn.shared.emergencies]
    alarms += [Alarm(e, i) for i in turn.world.incidents.values() for e in i.emergencies if not e.closed_at]
    return sorted(alarms, key=lambda alarm: alarm.emergency.number)


def own(turn: Turn, member: Member, team: str = "") -> Alarm | None:
    """A member's open emergency: their own, or the one that they reported for a field team."""
    return next(
        (a for a in open_alarms(turn) if (a.emergency.member, a.emergency.team) == (member.id, team)), None
    )


def ringing_for(turn: Turn, member: Member) -> list[Alarm]:
    """The alarms that nobody has taken, and that had reached this member when they wrote."""
    return [
        alarm
        for alarm in open_alarms(turn)
        if alarm.emergency.ringing
        and member.id in alarm.emergency.rung
        and turn.saw(member, f"{alarm.topic}ring/", alarm.emergency.renewed_at)
    ]


def answered_late(turn: Turn, member: Member) -> Alarm | None:
    """The alarm that has been taken, if its ring is the newest page that a member's `ack` could answer."""
    theirs = [seen for seen in turn.seen if seen.member == member.id]
    newest = max((seen.page for seen in theirs if _ANSWERED & set(seen.topic.split("/")[:2])), default=0)
    for alarm in open_alarms(turn):
        rung_last = any(seen.topic == f"{alarm.topic}ring/" and seen.page > newest for seen in theirs)
        if rung_last and alarm.emergency.taken_by:
            return alarm
    return None


def incident_of(turn: Turn, member: Member) -> Incident | None:
    """The search that a member's call for help most likely comes from."""
    opened = turn.world.open_incidents
    # Someone who never answered may still be in a car that their group counted.
    paged = [i for i in opened if member.id in i.responders and not holders.declined(i, member)]
    taking_part = [i for i in opened if i.status_of(member.id) is Status.YES or holders.duties_of(i, member)]
    likely = turn.world.out_on(member.id) or taking_part[-1:] or paged[-1:]
    return likely[0] if likely else accounting.lately_out_on(turn, member)


def call(turn: Turn, member: Member, words: str, team: str = "") -> tuple[Alarm, list[Member]]:
    """Raise a member's emergency, or add to their open one. Returns it, and who is being rung."""
    words = excerpt(words, _LONGEST_WORDS)
    if alarm := own(turn, member, team):
        emergency = alarm.emergency
        emergency.called_at = max(turn.written, emergency.called_at or emergency.at)
        repeat = words in emergency.words
        emergency.words += [] if repeat else [words]
        turn.log(
            alarm.incident, Kind.EMERGENCY, f'Emergency {emergency.number}, more from {member}: "{words}"'
        )
        if repeat and emergency.ringing:
            return alarm, turn.reachable(turn.members(emergency.rung))
        # Calling again after someone has taken it means that help has not come.
        deadline = Deadline(0, Due.EMERGENCY, str(emergency.number))
        widens_at = turn.world.deadlines.get(deadline) if emergency.ringing else None
        if emergency.taken_by:
            emergency.rung, emergency.renewed_at = [*emergency.rung, emergency.taken_by], turn.now
        emergency.taken_by = emergency.taken_at = None
        rung = _ring(turn, alarm)
        # More words must not put off the ringing of more people.
        turn.world.deadlines[deadline] = widens_at or turn.world.deadlines[deadline]
        return alarm, rung
    incident = incident_of(turn, member)
    turn.shared.last_emergency += 1
    emergency = Emergency(number=turn.shared.last_emergency, member=member.id, at=turn.written, words=[words])
    emergency.team, emergency.whereabouts = team, _whereabouts(turn, incident, member, team)
    if incident:
        emergency.on_scene = (
            bool(team) or incident.afield(member.id) or incident.place_of(member.id) is Place.ONSCENE
        )
    (incident.emergencies if incident else turn.shared.emergencies).append(emergency)
    text = f'EMERGENCY {emergency.number} from {member}: "{words}" {emergency.whereabouts}'
    turn.log(incident, Kind.EMERGENCY, text)
    alarm = Alarm(emergency, incident)
    return alarm, _ring(turn, alarm)


def _whereabouts(turn: Turn, incident: Incident | None, member: Member, letter: str) -> str:
    if incident is None:
        return "They are on no search that I know of."
    team = incident.scene.teams.get(letter) or incident.scene.team_of(people.key_of(member))
    car = incident.car_of(member.id)
    responder = incident.responders.get(member.id)
    position = f"Last position {responder.position}." if responder and responder.position else ""
    if team and (letter or incident.afield(member.id)):
        others = [p.with_phone for p in people.on_team(turn, incident, team) if p.member != member]
        task = incident.scene.last_task(team)
        return sentences(
            f"{'Reported by radio for' if letter else 'In the field on'} {team},"
            f" task {task.number}: {stopped(excerpt(task.assignment, 60))}",
            f"Also on the team: {listed(others)}." if others else "",
            alarms.last_known(turn, incident, team),
        )
    if car and car.place not in (Place.READY, Place.HOME):
        others = [other.with_phone for other in turn.members(car.members) if other != member] + car.guests
        driving = car.place is not Place.ONSCENE
        return sentences(
            f"{car.place.capitalize()}"
            + (f", left {turn.clock(car.departed)}" if driving and car.departed else "")
            + (f", ETA {turn.clock(car.eta)}." if driving and car.eta else "."),
            f"{'With' if driving else 'Came with'} {listed(others)}." if others else "",
            position or "No position is known.",
        )
    doubt = "They had GO and may be driving." if incident.may_be_out(member.id) else "Not known to be out."
    return sentences(doubt, position or "No position is known.")


def _circle(turn: Turn, alarm: Alarm, rounds: int) -> list[Member]:
    """Who is rung once the alarm has gone unanswered this many times."""
    emergency, incident = alarm
    member, all_aos = turn.roster[emergency.member], holders.all_qualified(turn, Duty.AO)

    def holding(duty: Duty) -> list[Member]:
        return (incident and holders.holders(turn, incident, duty)) or holders.all_qualified(turn, duty)

    if incident is None:
        first = all_aos + [m for other in turn.world.open_incidents for m in holders.dispatch(turn, other)]
    elif emergency.on_scene:
        base = holders.acting(turn, incident, Duty.IC) + officers.holding(turn, incident, Officer.OO)
        first = base + holders.all_dispatch(turn, incident)
    else:
        first = holders.all_dispatch(turn, incident) + holders.gdo_of(turn, incident, member.group)
    # After closing, or for someone who is not known to be out, nobody may be at the desk.
    if incident and not (incident.open and incident.may_be_out(member.id)):
        first += all_aos
    wider = [
        holding(Duty.AO) + (holders.acting(turn, incident, Duty.IC) if incident else []),
        holding(Duty.ACA),
        turn.roster.with_role("CHAIR", "VICE-CHAIR") + all_aos + holders.administrators(turn),
    ]
    everyone = first + turn.members(emergency.rung) + [m for circle in wider[:rounds] for m in circle]
    return [other for other in turn.reachable(everyone) if other != member]


def _ring(turn: Turn, alarm: Alarm) -> list[Member]:
    emergency, incident = alarm
    while not (circle := _circle(turn, alarm, emergency.rounds)) and emergency.rounds < _LAST_ROUND:
        emergency.rounds += 1
    emergency.rung = [member.id for member in circle]
    member = turn.roster[emergency.member]
    said = " / ".join(dict.fromkeys([emergency.words[0], *emergency.words[-2:]]))
    when = f" at {turn.clock(emergency.at)}" if turn.now - emergency.at >= timedelta(minutes=1) else ""
    team = f" FOR TEAM {emergency.team}" if emergency.team else ""
    message = Message(
        lines(
            f'EMERGENCY from {member.with_phone}{team}{when}: "{said}"',
            "It had been taken, and they are calling AGAIN." if emergency.renewed_at else "",
            emergency.whereabouts,
            "It came during a drill, but treat it as real." if incident and incident.drill else "",
            "Take it, then ring them, and 911 if they need it. This repeats until someone takes it.",
        ),
        reply="Reply ACK to take it.",
        callback=member.phone,
        numeric=write_page(PagerPage(code="552", phone=ten_digits(member.phone))),
        buttons=(take_it(alarm),),
    )
    topic = f"{alarm.topic}ring/"
    turn.stop(topic)
    turn.page(
        circle, message, incident=incident, priority=Priority.EMERGENCY, ladder=Ladder.EVERY, topic=topic
    )
    turn.set_deadline(
        None, Due.EMERGENCY, emergency.number, turn.now + turn.conference.times.emergency_repeat
    )
    return circle


def chase(turn: Turn, _: Incident | None, key: str) -> None:
    """Ring again and wider or, if someone has taken it, ask them whether it is over."""
    alarm = next((alarm for alarm in open_alarms(turn) if str(alarm.emergency.number) == key), None)
    if alarm is None:
        return
    emergency, incident = alarm
    member = turn.roster[emergency.member]
    if emergency.taken_by:
        text = f"The emergency from {member.with_phone} is still open, and you have it. Is it over?"
        turn.tell(
            [turn.roster[emergency.taken_by]], incident, text, all_clear(alarm), topic=f"{alarm.topic}open/"
        )
        # Each gap is as long as it has been open, so that a forgotten one is not a nag.
        turn.set_deadline(None, Due.EMERGENCY, key, turn.now + max(REMIND, turn.now - emergency.at))
        return
    before, emergency.rounds = set(emergency.rung), emergency.rounds + 1
    added = [other for other in _ring(turn, alarm) if other.id not in before]
    turn.log(incident, Kind.DEADLINE, f"Nobody has taken emergency {emergency.number}")
    if added:
        text = f"Nobody has answered yet, so I am also ringing {listed(added)}. Call 911 if you can."
        tell_sender(turn, alarm, text)


def not_reached(turn: Turn, topic: str, member_id: int) -> None:
    """Widen an alarm at once if every route has failed to everyone that it rang."""
    for alarm in open_alarms(turn):
        emergency = alarm.emergency
        if emergency.ringing and topic == f"{alarm.topic}ring/":
            emergency.unreached = list(dict.fromkeys([*emergency.unreached, member_id]))
            if set(emergency.rung) <= set(emergency.unreached) and emergency.rounds < _LAST_ROUND:
                turn.set_deadline(None, Due.EMERGENCY, emergency.number, turn.now)


def keep_ringing(turn: Turn) -> None:
    """Give every open alarm its timer, which nothing else may have cleared. Runs after every turn."""
    for emergency, _ in open_alarms(turn):
        if not turn.has_deadline(None, Due.EMERGENCY, emergency.number):
            turn.set_deadline(
                None, Due.EMERGENCY, emergency.number, turn.now + turn.conference.times.emergency_repeat
            )


def take_it(alarm: Alarm) -> Button:
    return Button("I have it", f"ack sos {alarm.emergency.number}")


def all_clear(alarm: Alarm) -> Button:
    return Button("It is over", f"allclear {alarm.emergency.number}")


def tell_sender(turn: Turn, alarm: Alarm, text: str) -> None:
    member, topic = turn.roster[alarm.emergency.member], f"{alarm.topic}sender/"
    turn.tell([member], alarm.incident, text, priority=Priority.EMERGENCY, topic=topic)


def take(turn: Turn, alarm: Alarm, taker: Member) -> None:
    emergency, incident = alarm
    emergency.taken_by, emergency.taken_at = taker.id, turn.now
    member = turn.roster[emergency.member]
    turn.log(incident, Kind.EMERGENCY, f"Took emergency {emergency.number}")
    turn.answered(taker, f"{alarm.topic}ring/")
    turn.stop(f"{alarm.topic}ring/")
    turn.set_deadline(None, Due.EMERGENCY, emergency.number, turn.now + REMIND)
    # It repeats the words, for anyone whose own page had not left.
    text = f'{taker.with_phone} has taken the emergency from {member}: "{excerpt(emergency.words[-1])}"'
    _tell_those_rung(turn, alarm, text)
    tell_sender(
        turn, alarm, f"{taker.with_phone} has your emergency. Ring them if you can, or keep writing here."
    )


def remark(turn: Turn, alarm: Alarm, words: str) -> list[Member]:
    """Log an officer's words about an emergency, and pass them to the others. Returns who they are."""
    turn.log(alarm.incident, Kind.EMERGENCY, f'On emergency {alarm.emergency.number}: "{words}"')
    caller = turn.roster[alarm.emergency.member]
    text = f'{turn.author}, on the emergency from {caller}: "{excerpt(words, _LONGEST_WORDS)}"'
    return _tell_those_rung(turn, alarm, text)


def close(turn: Turn, alarm: Alarm, outcome: str) -> list[Member]:
    """End an emergency. Returns those who are told."""
    emergency, incident = alarm
    emergency.closed_at, emergency.outcome = turn.now, outcome
    turn.shared.emergencies = [other for other in turn.shared.emergencies if not other.closed_at]
    member = turn.roster[emergency.member]
    text = sentences(f"The emergency from {member.with_phone} is over, says {turn.author}.", stopped(outcome))
    turn.log(incident, Kind.EMERGENCY, sentences(f"Emergency {emergency.number} is over.", outcome))
    turn.stop(f"{alarm.topic}ring/")
    turn.stop(f"{alarm.topic}open/")
    turn.clear_deadlines(None, Due.EMERGENCY, key=emergency.number)
    tell_sender(turn, alarm, f"{turn.author} has closed your emergency. If you still need help, reply SOS.")
    return _tell_those_rung(turn, alarm, text)


def _tell_those_rung(turn: Turn, alarm: Alarm, text: str) -> list[Member]:
    emergency, incident = alarm
    others = [m for m in turn.members([*emergency.rung, emergency.taken_by]) if m != turn.author]
    turn.tell(others, incident, text, priority=Priority.ROLE, topic=f"{alarm.topic}news/")
    return turn.reachable(others)


def headlines(turn: Turn, incident: Incident) -> list[str]:
    """A line for each open emergency, with no phone number and none of its words."""
    return [
        f"EMERGENCY: {f'team {e.team}' if e.team else turn.roster[e.member]}, since {turn.clock(e.at)}. "
        + (f"{turn.roster[e.taken_by]} has it." if e.taken_by else "NOBODY HAS TAKEN IT.")
        for e in incident.emergencies
        if not e.closed_at
    ]
