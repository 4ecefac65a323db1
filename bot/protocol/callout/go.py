"""Nobody is sent without authorisation and an IC or AR. With both, the available are told to go."""

from bot.model.conference import Duty
from bot.model.incident import Callout, Incident, Phase, Place, Responder
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Topic
from bot.model.phones import read_phone, show_phone
from bot.model.phrases import lines, listed, sentences, shortened, stopped
from bot.model.readings import Status
from bot.protocol.core import commitment, holders, questions, todos, who_is_paged
from bot.protocol.core.coded_pages import callback
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember

ENROUTE = Button("I'm en route", "enroute", when="when you leave")


def disaster(turn: Turn, incident: Incident) -> bool:
    return any(other.disaster and other.drill == incident.drill for other in turn.world.open_incidents)


def missing(turn: Turn, incident: Incident) -> list[str]:
    """What must be recorded before anyone is sent."""
    needs = {
        "authorisation": turn.conference.needs_authorization and not incident.authorized,
        "an IC or AR": not holders.holders(turn, incident, *holders.IN_COMMAND),
        "the ACA's approval": disaster(turn, incident) and not incident.aca_approved,
    }
    return [need for need, lacking in needs.items() if lacking]


def authorize(turn: Turn, incident: Incident, who: str) -> None:
    if not incident.authorized:
        remember(turn, "authorisation", incident, incident.topic(Topic.GO))
    incident.authorized = who
    turn.log(incident, Kind.DECISION, f"Authorised by {who}")
    todos.done(turn, incident, "call")


def directions(turn: Turn, incident: Incident) -> str:
    """The way to base, with every update since it was set."""
    way, phone = incident.form.get("directions"), incident.form.get("base_phone", "")
    known = read_phone(phone, turn.conference.region)
    # The updates come first, since one may say that the directions are no longer safe.
    return sentences(
        *(f"UPDATE: {stopped(shortened(update))}" for update in incident.updates),
        f"{'Earlier directions' if incident.updates else 'Directions'}: {stopped(way)}"
        if way
        else "No directions yet; I will send them.",
        f"Base phone {show_phone(known) if known else phone}." if phone else "",
    )


def keep_current(turn: Turn, incident: Incident) -> None:
    """Send GO to those now cleared, or hold them back if the response no longer is. Runs every turn."""
    wanted = incident.phase in (Phase.ACTIVE, Phase.HOLDING) and who_is_paged.any_sending(turn, incident)
    todos.keep_rhythm(turn, incident, running=wanted)
    lacking = missing(turn, incident)
    was_going, incident.going = incident.going, wanted and not lacking
    if incident.going:
        if not was_going:
            _tell_groups(turn, incident)
        _send(turn, incident)
    elif was_going:
        _hold_back(turn, incident, lacking if wanted else [])


def _tell_groups(turn: Turn, incident: Incident) -> None:
    groups = [name for name, state in incident.groups.items() if who_is_paged.sending(turn, state.callout)]
    [commander] = holders.acting(turn, incident, Duty.IC)
    text = lines(
        sentences(
            f"GO for {listed(groups)}.",
            f"Authorised by {stopped(incident.authorized)}" if incident.authorized else "",
            f"{commander} is in command.",
        ),
        directions(turn, incident),
    )
    turn.log(incident, Kind.DECISION, f"Cleared to respond: {listed(groups)}")
    turn.post(
        Message(text, buttons=(ENROUTE,)), incident, groups=("", *groups), topic=incident.topic(Topic.GO)
    )
    gdos = [gdo for group in groups for gdo in holders.gdo_of(turn, incident, group)]
    others = "GDOs: tell any others that you counted." if gdos else ""
    text = lines(text, sentences("Members who told me yes are being told to go.", others))
    turn.tell(gdos + holders.dispatch(turn, incident), incident, text, topic=incident.topic(Topic.GO))


def _send(turn: Turn, incident: Incident) -> None:
    in_command = [incident.duties.get(duty) for duty in holders.IN_COMMAND]
    willing = {
        member_id: responder
        for member_id, responder in incident.responders.items()
        if responder.status is Status.YES
        and not (responder.later and responder.place is Place.READY)
        and responder.place in (Place.READY, Place.ENROUTE, Place.ONSCENE)
    }
    if all(responder.told_to_go for responder in willing.values()):
        return
    # Those already sent hold their places; the rest go in the order that they answered.
    sent = {True: 0, False: 0}
    for member_id, responder in sorted(willing.items(), key=lambda r: (not r[1].told_to_go, r[1].in_line)):
        member = turn.roster[member_id]
        callout = who_is_paged.callout_for(incident, member)
        if member_id not in in_command:
            if callout is None or not who_is_paged.wanted(turn, callout, member):
                continue
            staff = member.level in turn.conference.staff_levels and not callout.limited
            limit = who_is_paged.level_of(turn, callout).staff if staff else callout.number
            if not responder.told_to_go and _has_run_out(turn, responder, callout):
                _ask_again(turn, incident, member)
                continue
            if not responder.told_to_go and limit is not None and sent[staff] >= limit:
                continue
            sent[staff] += 1
        if not responder.told_to_go:
            _go(turn, incident, member)


def _has_run_out(turn: Turn, responder: Responder, callout: Callout) -> bool:
    """Whether a member's time is up, or will be by the hour that they are wanted."""
    wanted_at = max(turn.now, callout.at or turn.now)
    return responder.place is Place.READY and responder.until is not None and responder.until <= wanted_at


def _ask_again(turn: Turn, incident: Incident, member: Member) -> None:
    responder, callout = incident.responder(member.id), who_is_paged.callout_for(incident, member)
    assert responder.until
    when = f" at {turn.clock(callout.at)}" if callout and callout.at and callout.at > turn.now else " now"
    text = f"You were free until {turn.clock(responder.until)}, so you have no GO. Can you go{when}?"
    turn.log(incident, Kind.ANSWER, f"{member}'s availability has run out")
    responder.status = responder.eta = responder.start = responder.until = None
    commitment.note_answer(turn, incident, member)
    yes, no = (
        Button("I can go", "avail yes", when="if you can"),
        Button("I cannot", "avail no", when="if not"),
    )
    questions.ask(turn, [member], incident, text, yes, no, topic=incident.topic(Topic.GO, "still"))


def _go(turn: Turn, incident: Incident, member: Member) -> None:
    responder, callout = incident.responder(member.id), who_is_paged.callout_for(incident, member)
    responder.told_to_go = True
    if responder.place is Place.ONSCENE:
        return
    later = [
        moment
        for moment in (callout.at if callout else None, responder.start)
        if moment and moment > turn.now
    ]
    buttons: tuple[Button, ...]
    if responder.place is Place.ENROUTE:
        order, buttons = "GO: you are cleared. Keep coming.", ()
    elif callout and callout.at in later and callout.at:
        order, buttons = f"GO: be at base at {turn.clock(callout.at)}.", (ENROUTE,)
    elif responder.eta and responder.eta > turn.now and not later:
        order, buttons = f"GO: leave for base, to be there by {turn.clock(responder.eta)}.", (ENROUTE,)
    else:
        order, buttons = f"GO: leave for base {f'at {turn.clock(later[0])}' if later else 'now'}.", (ENROUTE,)
    message = Message(
        lines(
            order,
            directions(turn, incident),
            "Tell me when you leave, with riders and ETA. In an emergency call 911, then send SOS."
            if buttons
            else "",
        ),
        short=sentences(order, directions(turn, incident)),
        reply="As you leave, reply {v}ENROUTE + riders and ETA." if buttons else "",
        callback=callback(turn, incident, next(iter(holders.dispatch(turn, incident)), None)),
        buttons=buttons,
    )
    # Someone who said yes a while ago may have gone back to bed.
    asleep = turn.now - (responder.answered_at or turn.now) > turn.conference.times.asleep_after
    wake = bool(asleep and buttons and not later)
    responder.owes_ack = responder.owes_ack or wake
    priority = who_is_paged.priority(turn, member)
    ladder = Ladder.WAKE if wake else Ladder.FIRST
    turn.page(
        [member],
        message,
        incident=incident,
        priority=priority,
        ladder=ladder,
        topic=incident.topic(Topic.GO, "own"),
    )


def _hold_back(turn: Turn, incident: Incident, lacking: list[str]) -> None:
    """Withdraw GO from those who have not left. They are told here only if something is `lacking`."""
    turn.stop(incident.topic(Topic.GO))
    waiting = [key for key, r in incident.responders.items() if r.told_to_go and r.place is Place.READY]
    for member_id in waiting:
        incident.responders[member_id].told_to_go = False
    if lacking:
        text = f"WAIT: do not leave until you get GO again. The response now needs {listed(lacking)}."
        gdos = holders.all_gdos(turn, incident)
        turn.tell(turn.members(waiting) + gdos + holders.dispatch(turn, incident), incident, text)
