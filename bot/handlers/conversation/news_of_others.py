"""A GDO's or an officer's plain words about where somebody else is."""

import re

from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.language import read_group
from bot.model.incident import OUT
from bot.model.members import Member
from bot.model.phrases import fold
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

_TEAM = (
    r"(?:(?:our|the|my|all|both|first|second|\d|two|three|four|five|six) )*"
    r"(?:teams?|group|crew|people|folks|guys|cars?|trucks?|van"
    r"|members|they|theyre|theyve|them|everyone|everybody|of them)"
    r"(?: of \w+)?"
)
_IS = r"(?:(?:is|are|has|have|all|just|now|already|both|got|made it|finally) )*"
_LEFT = (
    r"(?:left(?! (?:a|an|her|his|their|message|voicemail|for home"
    r"|base|the scene)\b)|departed|leaving now|rolling|driving"
    r"|[ei]n ?route|on (?:the|their|her|his|its) way|on the road"
    r"|head(?:ed|ing) (?:out|up|over|there|to base))\b"
)
# Each moves people towards safety, so it must be the whole of the message.
_WHOLE = {
    "onscene": r"(?:arrived(?: at base| on scene)?|at base|on ?scene)",
    "homeward": (
        r"(?:turn(?:ed|ing) (?:a?round|back)|head(?:ed"
        r"|ing) (?:home|back)|homeward|on (?:the|their) way home)"
    ),
    "home": r"(?:back |safely )?home(?: safe| safely)?",
}
_TURNED_THEM = (
    r"(?:(?:ok|done|i|ive|have|just|told|rang|called|reached|them|and|they|theyre|theyve|are|all) )*"
    r"(?:turn(?:ed|ing)(?: them)? (?:a?round|back)|head(?:ed|ing) (?:home|back))(?: now)?"
)
_NOT_NOW = re.compile(r"\b(?:not|never|havent|hasnt|isnt|arent|will|if|when|soon|tomorrow|home|back|later)\b")
_WITH_ME = re.compile(r"\b(?:i|im|me|us|we)\b")


def read(turn: Turn, member: Member, text: str) -> tuple[str, str] | None:
    """The movement command, and its text, that such words amount to. They never move their sender."""
    if not any(OFFICER_OR_GDO.allows(turn, member, incident) for incident in turn.world.incidents.values()):
        return None
    folded = fold(text)
    turning = (
        team.turning_since
        for i in turn.world.incidents.values()
        for team in (i.groups[member.group].counted if member.group in i.groups else ())
    )
    # From someone who is out, a bare "turning around" is about themselves.
    of_them = re.search(r"\bthe[my]", folded) or not turn.world.out_on(member.id)
    if of_them and re.fullmatch(_TURNED_THEM, folded) and any(turning):
        return "homeward", f"for {member.group} turned around"
    return _of_a_team(turn, member, text, folded) or _of_a_member(turn, member, text, folded)


def _of_a_team(turn: Turn, member: Member, text: str, folded: str) -> tuple[str, str] | None:
    group = turn.conference.group(folded.partition(" ")[0]) if not folded[:1].isdigit() else None
    if not (
        group or any(holders.is_gdo(turn, incident, member) for incident in turn.world.incidents.values())
    ):
        return None
    subject = rf"{re.escape(folded.partition(' ')[0])}(?: {_TEAM})?" if group else _TEAM
    lead = re.match(rf"(?:(?:yes|yep|ok|update) )?{subject} {_IS}", folded)
    if lead is None or read_group(text, turn.local_now, turn.conference.training).counts:
        return None
    name, rest = group.name if group else member.group, folded[lead.end() :]
    if re.match(_LEFT, rest) and not _NOT_NOW.search(rest):
        return "enroute", f"for {name} {text}"
    return next(
        (
            (verb, f"for {name} {rest}")
            for verb, whole in _WHOLE.items()
            if re.fullmatch(rf"{whole}(?: now)?", rest)
        ),
        None,
    )


def _of_a_member(turn: Turn, member: Member, text: str, folded: str) -> tuple[str, str] | None:
    words = folded.split()
    found = turn.roster.matching(" ".join(words[:2])) or turn.roster.matching("".join(words[:1]))
    if len(found) != 1 or found[0] == member or words[0].isdigit():
        return None
    out = any(incident.place_of(found[0].id) in OUT for incident in turn.world.incidents.values())
    setting_out = re.match(rf"(?:\w+ ){{1,6}}?{_IS}{_LEFT}", folded)
    if (
        out
        or not setting_out
        or _NOT_NOW.search(folded)
        or _WITH_ME.search(setting_out[0])
        or re.search(r"\bwith (?:me|us)\b", folded)
    ):
        return None
    return "enroute", f"for {text}"
