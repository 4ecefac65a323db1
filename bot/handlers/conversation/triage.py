"""Which words, short of a call for help, must go on the attention list for a person to read."""

import re

from bot.handlers.conversation import free_text
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core import context, names
from bot.handlers.core.grammar import Words, read_command
from bot.handlers.core.replying import Replier
from bot.language import read_distress, read_member, routine
from bot.language.automatic import is_reaction
from bot.language.distress.verdict import by_patterns
from bot.model.events import Said
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.members import CHAT, Member
from bot.model.messages import Message
from bot.model.phones import show_phone
from bot.model.phrases import fold, sentences
from bot.model.readings import MAX_LENGTH, Distress, Status
from bot.model.refusal import Refused, nearest
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting, attention, emergencies
from bot.protocol.scene import officers

# The commands whose text is a member's own words about themselves.
OWN_WORDS = ("avail", "ack", "enroute", "checkin", "onscene", "homeward", "home", "team", "notyet")
# No phone says where it is being driven.
_TO_BASE = re.compile(r"driving (?:there|over|up|out|to (?:base|you|the))")


def takes_an_alarm(words: Words) -> bool:
    return words.verb == "ack" and re.fullmatch(r"sos ?\d*", fold(words.text)) is not None


def has_a_desk(turn: Turn, member: Member) -> bool:
    return any(
        member.id in incident.duties.values() or officers.held_by(incident, member.id)
        for incident in turn.world.open_incidents
    )


def unread(turn: Turn, member: Member, words: Words, text: str) -> str:
    """The message, if it is a member's own words and some of them are not routine. Otherwise ""."""
    if words.verb not in OWN_WORDS and not (words.verb == "radio" and read_command(text) is None):
        return ""
    if takes_an_alarm(words):
        return ""
    typed = words.text if read_command(text) else free_text.split_prefix(turn, text)[1]
    said = typed if words.verb == "avail" else text.removeprefix("/callout ")
    about_another = fold(words.text).startswith("for ")
    if (by_patterns if about_another else read_distress)(typed) >= Distress.TROUBLE:
        return said
    # Whatever someone at a desk adds to an ack is about other people.
    if words.verb == "ack" and words.text and not (turn.world.out_on(member.id) or words.bound is not None):
        return "" if routine.only_agrees(typed) else said
    writer = context.writer(turn, member)
    left = routine.unexplained(typed, writer=writer)
    if about_another or not (left or names.names_a_member(turn, typed)):
        return ""
    conference = turn.conference
    known = [word for word in left if conference.training_level(word) or conference.group(word)]
    try:
        party, _ = names.party(turn, member, typed, setting_out=True)
    except Refused:
        return said
    return said if party.in_doubt or routine.unexplained(typed, known + party.guests, writer) else ""


def must_wait_for_a_person(words: Words, text: str) -> bool:
    """Whether partly understood words would move their writer towards safety, which only evidence may do."""
    if fold(words.text).startswith("for "):
        return False
    if read_distress(text) >= Distress.TROUBLE:
        return words.verb in ("home", "checkin", "ack", "onscene", "notyet")
    # A typed command says what it means, whatever else comes with it.
    return words.verb in ("home", "checkin", "ack") and read_command(text) is None


def incident_for(turn: Turn, member: Member, words: str) -> Incident | None:
    """The incident whose dispatch must see a member's unread words, if any must."""
    if out_on := turn.world.out_on(member.id):
        return out_on[0]
    distress = read_distress(words)
    lately = accounting.lately_out_on(turn, member) if distress >= Distress.TROUBLE else None
    lately = lately or stranded_after(turn, member, words)
    if lately or emergencies.own(turn, member) or distress >= Distress.EMERGENCY:
        return lately or emergencies.incident_of(turn, member)
    no_answer = distress is Distress.TROUBLE or context.answer(turn, member, words).status is Status.UNCLEAR
    return accounting.may_be_aboard(turn, member) if no_answer else None


def stranded_after(turn: Turn, member: Member, words: str) -> Incident | None:
    """The search that has lately ended, if someone who was paged for it writes of trouble on the road."""
    if read_distress(words) < Distress.TROUBLE or not routine.speaks_of_the_road(words):
        return None
    since = turn.written - turn.conference.times.usual_drive
    ended = (i for i in reversed(turn.world.incidents.values()) if not i.responding)
    return next((i for i in ended if member.id in i.responders and (i.closed_at or turn.now) > since), None)


def not_home_from(turn: Turn, member: Member, words: str) -> Incident | None:
    """The search that a rider was reported home from, if they write as if still on the road."""
    lately = accounting.lately_out_on(turn, member)
    asked = lately and member in accounting.not_confirmed_home(turn, lately)
    return lately if asked and routine.hints_at_being_out(words) else None


def after_refusal(turn: Turn, speakers: list[Member], text: str) -> str:
    """Pass on what someone who is out could not get the bot to understand. Returns what to tell them."""
    for member in speakers:
        if (out_on := turn.world.out_on(member.id)) and _is_own_words(turn, member, text):
            turn.author = member
            passed = attention.from_member(
                turn, out_on[0], member, text, loud=read_distress(text[:MAX_LENGTH]) > Distress.NONE
            )
            return "" if passed.repeat else str(passed)
    return ""


def _is_own_words(turn: Turn, member: Member, text: str) -> bool:
    if len(text) > MAX_LENGTH:
        return True
    words = read_command(text) or free_text.as_command(turn, member, text)
    if words.verb in BY_VERB:
        # With no desk to work, a few words after any verb are more likely news than an order.
        wordy = words.verb in (*OWN_WORDS, "radio", "problem") or len(words.text.split()) > 3
        return words.verb == "avail" or (wordy and not has_a_desk(turn, member))
    # An officer's slip of the thumb is answered with the right spelling, and needs nobody else.
    return not (has_a_desk(turn, member) and (words.verb[:1].isdigit() or nearest(words.verb, BY_VERB)))


def automatic(turn: Turn, speakers: list[Member], text: str) -> None:
    """List an automatic reply from someone who is out, since a person may have written it."""
    for member in speakers if not is_reaction(text) else ():
        # "Can't text, driving" may be a phone's, or a driver's on the way to base.
        for incident in turn.world.open_incidents if "driving" in fold(text) else ():
            if responder := incident.responders.get(member.id):
                responder.unread_at = turn.written
                if _TO_BASE.search(fold(text)) and not turn.world.out_on(member.id):
                    turn.author, responder.doubted_at = member, turn.written
                    attention.from_member(turn, incident, member, text, doubt=True)
        for incident in turn.world.out_on(member.id)[:1]:
            turn.author, worrying = member, by_patterns(text) > Distress.NONE
            attention.from_member(turn, incident, member, text, loud=worrying, chased=worrying)
            return


def attachment(replier: Replier, speakers: list[Member], what: str, caption: str) -> None:
    """The bot cannot look at a photo or listen to a clip, so a person is told of it."""
    turn = replier.turn
    member = max(speakers, key=lambda one: bool(turn.world.out_on(one.id)))
    turn.author, incident = member, emergencies.incident_of(turn, member)
    incident = incident or next(iter(turn.world.open_incidents[-1:]), None)
    words = sentences(f"[Sent {what} at {turn.clock(turn.written)}, which I cannot open]", caption)
    if incident is None:
        turn.log(None, Kind.NOTE, words)
    # A voice clip from someone who is driving may be a call for help.
    routine_item = "photo" in what
    passed = attention.from_member(turn, incident, member, words, chased=not routine_item) if incident else ""
    text = sentences(f"I cannot open {what}.", str(passed), "Write it in words too, if it matters now.")
    replier.puzzled(Message(text), incident)


def from_a_stranger(turn: Turn, said: Said, text: str) -> None:
    """Show dispatch a text from an unknown number during a search. It may be a guest's, or the subject's."""
    loud = read_distress(text[:MAX_LENGTH]) >= Distress.EMERGENCY
    if is_reaction(text) or (not loud and (said.via in CHAT or read_member(text, turn.local_now).automatic)):
        return
    sender = (
        f"UNKNOWN {said.via.title()} account {said.address}"
        if said.via in CHAT
        else f"UNKNOWN NUMBER {show_phone(said.address)}"
    )
    words = sentences(f"[Sent {said.attachment}]" if said.attachment else "", text)
    for incident in turn.world.incidents.values():
        if words and (incident.open or accounting.anyone_out(turn, incident)):
            attention.from_outside(turn, incident, sender, words, loud=loud)
