"""The first thing asked of any message: is it a call for help, or about an open one?"""

import re

from bot.handlers.conversation import forms, free_text
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.conversation.triage import OWN_WORDS, has_a_desk, takes_an_alarm
from bot.handlers.core import context
from bot.handlers.core.grammar import Words, read_command
from bot.handlers.core.replying import Replier
from bot.handlers.safety import sos
from bot.handlers.scene.reports import field_team
from bot.language import read_distress, read_news, routine
from bot.language.automatic import is_reaction
from bot.language.distress.verdict import by_patterns
from bot.model import letters
from bot.model.members import Member
from bot.model.phrases import fold, sentences
from bot.model.readings import MAX_LENGTH, Distress, Move, Status
from bot.model.safety import Hints
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting, attention, emergencies
from bot.protocol.safety.emergencies import Alarm
from bot.protocol.scene import people

# Their text may be a call for help too. That of the others is about the subject, or is an order.
_MAY_CALL = (*OWN_WORDS, "radio", "position", "problem", "help", "ask", "where", "directions", "551", "552")
_SOS = re.compile(r"\b(?:s\W?o\W?s|may ?day)\b", re.IGNORECASE)
# These are about the subject, so only an outright call in them rings, or harm to a searcher.
_OF_THE_SUBJECT = ("clue", "task", "map", "base", "gear")
_A_SEARCHER = re.compile(r"\b(?:i|im|my|searcher|team ?mate|team member|one of (?:us|ours))\b")
_OF_THEMSELVES = re.compile(
    r"\b(?:(?:i|im|ive|we|were|weve)(?! (?:am |are |have "
    r"|will )?(?:call|ring|sen[dt]|on it|got it|have it))|my|me|too)\b"
)
_OF_THE_RESPONSE = re.compile(
    r"^(?:he|she|hes|shes|his|her)\b|\b(?:call(?:ed|ing)|rang|sent|sending) (?:911|an ambulance|ems)\b"
    r"|^(?:the )?(?:ambulance|ems|911|medics?|police) (?:is|are|has|have|on|en ?route|called|coming|arriv)"
)
_NO_BETTER = re.compile(
    r"\b(?:(?<!not )(?<!no )worse|hurry|still waiting"
    r"|(?:nobody|no ?one) (?:has )?(?:came|come|called|rang))\b"
)
_NO_ANSWER = re.compile(r"((?:\w+ ){1,3})(?:not|isnt|arent) (?:answering|picking up)(?: \w+ phone)?")
_NEVER_CALLS = ("sos", "mayday", "allclear", "seen", "pick", "100")


def rings(replier: Replier, speakers: list[Member], text: str, *, overheard: bool) -> bool:
    """Raise an emergency if that is what a message is. `overheard` words were not addressed to the bot."""
    turn, command = replier.turn, read_command(text)
    # On a shared phone there is no time to ask who wrote.
    member = max(
        speakers, key=lambda one: (bool(turn.world.out_on(one.id)), bool(emergencies.incident_of(turn, one)))
    )
    if command and command.verb in ("sos", "mayday"):
        if sos.CALLS_IT_OFF.fullmatch(fold(command.text)) or (
            fold(command.text) == "help" and not turn.world.out_on(member.id)
        ):
            return False
        words = sentences(command.verb.upper(), command.text)
    else:
        words = _own_words(turn, member, text, command)[:MAX_LENGTH]
        entry = command is not None and (command.verb not in OWN_WORDS or fold(words).startswith("for "))
        radioed = command is not None and command.verb in ("radio", "position")
        heard = _as_radioed(words) if radioed else words
        entry = entry and not (radioed and field_team(turn, member))
        if not _is_a_call(replier, member, heard, overheard=overheard, entry=entry):
            return not (command or overheard) and _follows_up(replier, member, text)
        if not _team_named(turn, member, command) and (alarm := _being_handled(turn, member, words)):
            if free_text.takes_an_emergency(turn, member, words):
                return False
            turn.author = member
            sos.remark(replier, member, alarm, words)
            return True
    turn.author = member
    shared = (
        f" (from a phone shared with {', '.join(str(m) for m in speakers if m != member)})"
        if speakers[1:]
        else ""
    )
    sos.call_for_help(replier, member, words + shared, _team_named(turn, member, command))
    # Whoever it is about may be out without the bot's knowing.
    if incident := emergencies.incident_of(turn, member):
        named = context.hints(turn, member, words).others
        attention.doubt_others(turn, incident, Hints(others=named, of_a_trip=True))
    return True


def _as_radioed(entry: str) -> str:
    """A radio entry without its team's letter, which could be read as the word "a" or "I"."""
    return re.sub(r"^(?:team )?[a-z](?:\s+|[:,]\s*)", "", entry, flags=re.IGNORECASE)


def _team_named(turn: Turn, member: Member, command: Words | None) -> str:
    """The field team that a `radio` entry is for, if it is not the sender's own."""
    incident = emergencies.incident_of(turn, member)
    if not (incident and command and command.verb == "radio"):
        return ""
    letter = letters.read(next((word for word in fold(command.text).split() if word != "team"), ""))
    team = incident.scene.teams.get(letter or "")
    return team.letter if team and people.key_of(member) not in team.people else ""


def _follows_up(replier: Replier, member: Member, text: str) -> bool:
    """Add plain words from a caller, or from whoever has their emergency, to it. False for any others."""
    turn = replier.turn
    mine = emergencies.own(turn, member)
    taken = [alarm for alarm in emergencies.open_alarms(turn) if alarm.emergency.taken_by == member.id]
    if not (mine or taken) or forms.current(replier) or not (mine or routine.unexplained(text)):
        return False
    reading = context.answer(turn, member, text)
    if (
        # The code that confirms a command by text.
        re.fullmatch(r"\d{6}", fold(text))
        or reading.moving
        or reading.automatic
        or free_text.as_command(turn, member, text).verb not in ("avail", "radio", "checkin")
    ):
        return False
    if mine and _NO_BETTER.search(fold(text)):
        turn.author = member
        sos.call_for_help(replier, member, text)
    elif mine:
        turn.author = member
        sos.add_to(replier, member, mine, text)
    elif turn.world.out_on(member.id) or _is_a_report(turn, text):
        return False
    else:
        turn.author = member
        sos.remark(replier, member, taken[-1], text)
    return True


def _is_a_report(turn: Turn, text: str) -> bool:
    return context.report(turn, free_text.split_prefix(turn, text)[1]).counts is not None


def _own_words(turn: Turn, member: Member, text: str, command: Words | None) -> str:
    """The part of a message in which its sender could be calling for help."""
    if command is None:
        calls_off = emergencies.open_alarms(turn) and (
            sos.CALLS_IT_OFF.fullmatch(fold(text)) or free_text.ends_an_emergency(turn, member, text)
        )
        return "" if calls_off or re.fullmatch(r"ack sos ?\d*", fold(text)) else text
    if command.verb not in BY_VERB or (command.verb == "help" and command.text):
        return (
            ""
            if command.text.lower() in ("all", *BY_VERB) and command.verb == "help"
            else sentences(command.verb, command.text)
        )
    if command.verb in _NEVER_CALLS or takes_an_alarm(command):
        return ""
    plain_member = turn.world.out_on(member.id) and not has_a_desk(turn, member)
    of_the_subject = command.verb in _OF_THE_SUBJECT and not _is_of_a_searcher(turn, command.text)
    return command.text if command.verb in _MAY_CALL or (plain_member and not of_the_subject) else ""


def _is_of_a_searcher(turn: Turn, text: str) -> bool:
    """Whether a report about the search is an outright call, or speaks of one of our own people."""
    folded = fold(text)
    ours = _A_SEARCHER.search(folded) or any(
        turn.roster.matching(word) for word in folded.split() if word[2:]
    )
    return bool(ours) or by_patterns(text) is Distress.CALL


def _is_a_call(replier: Replier, member: Member, words: str, *, overheard: bool, entry: bool) -> bool:
    turn = replier.turn
    # The learned weights know people's own words, and not an officer's entries about others.
    distress = by_patterns(words) if entry else read_distress(words)
    if distress < Distress.EMERGENCY or is_reaction(words):
        return False
    # The learned weights alone cannot make a call of a report in which only names are unknown.
    if by_patterns(words) is Distress.NONE and _is_plain_news(turn, member, words):
        return False
    # "Call 911", typed as the reply to someone's message, is advice.
    form = forms.current(replier)
    if form and "tell" in form.command.split()[:2] and not _SOS.search(words):
        return False
    if turn.world.out_on(member.id):
        return True
    if overheard or distress is Distress.CALL:
        return not overheard
    if accounting.lately_out_on(turn, member) and by_patterns(words) >= Distress.EMERGENCY:
        return True
    # From a desk, "Quinn not answering" is about the telephone.
    silent = _NO_ANSWER.fullmatch(fold(words))
    if silent and all(word in ("is", "and") or turn.roster.matching(word) for word in silent[1].split()):
        return False
    # From home, an injury is a reason for not coming. But they may have set out without a word.
    incident = emergencies.incident_of(turn, member)
    if incident is None:
        return False
    state = incident.groups.get(member.group)
    on_the_road = routine.speaks_of_the_road(words) or (state is not None and bool(state.counted))
    if on_the_road and by_patterns(words) >= Distress.EMERGENCY:
        return True
    if routine.refuses(words) or form or fold(words).startswith("sorry"):
        return False
    counted = state is not None and bool(state.counted or state.waiting or state.cleared_at)
    return (
        counted
        or incident.status_of(member.id) in (Status.YES, Status.MAYBE)
        or bool(holders.duties_of(incident, member))
    )


def _is_plain_news(turn: Turn, member: Member, words: str) -> bool:
    writer = context.writer(turn, member)
    if not routine.unexplained(words, writer=writer):
        return True
    names = [word for word in re.findall(r"\w+", words) if word.istitle()]
    news = read_news(words, turn.local_now, writer)
    return (
        news.move in (Move.LEAVING, Move.HOMEWARD)
        and news.sure
        and not routine.unexplained(words, names, writer)
    )


def _being_handled(turn: Turn, member: Member, words: str) -> Alarm | None:
    """The open emergency that an officer's words are about, such as "ambulance is on its way to Otis"."""
    theirs = [
        a for a in emergencies.open_alarms(turn) if member.id in (*a.emergency.rung, a.emergency.taken_by)
    ]
    out, folded = bool(turn.world.out_on(member.id)), fold(words)
    named = turn.roster.ids_named_in(words) - {member.id}
    about = [alarm for alarm in theirs if alarm.emergency.member in named]
    if not theirs or _SOS.search(words) or (_OF_THEMSELVES.search(folded) and (out or not about)):
        return None
    if named:
        return next(iter(about), None)
    # From someone who is out themselves, it may be a second emergency.
    if out and not (_OF_THE_RESPONSE.search(folded) or free_text.takes_an_emergency(turn, member, words)):
        return None
    return max(theirs, key=lambda alarm: alarm.emergency.taken_by == member.id)
