"""Finds members' names in what was typed."""

import re

from bot.model.members import Member
from bot.model.phrases import fold
from bot.model.refusal import Refused
from bot.protocol.core.turn import Turn
from bot.protocol.travel.riders import Party

_LONGEST_NAME = 4
_CUES = re.compile(
    r"\b(for|with|w/|riders?:?|riding with|plus|picking up|picked up|bringing|without|alone|solo)(?!\w)",
    re.IGNORECASE,
)
_WITH_ME = re.compile(
    r"\b([A-Z]\w+(?:(?: and |, | )[A-Z]\w+)*) (?:(?:is|are) )?(?:(?:riding|coming) )?with (?:me|us)\b"
)
_TOKEN = re.compile(r"[^\s,;&+.]+|[,;&+.]")
_JOINERS = (",", "&", "+", "and")


def leading_name(turn: Turn, text: str) -> tuple[Member, str]:
    """The member that a text starts by naming, and the rest of it."""
    words = text.split()
    for length in range(min(len(words), _LONGEST_NAME), 1, -1):
        if turn.roster.matching(name := " ".join(words[:length])):
            return turn.roster.named(name), " ".join(words[length:]).lstrip("-: ")
    return turn.roster.named(words[0].strip(",:;") if words else ""), " ".join(words[1:]).lstrip("-: ")


def names_a_member(turn: Turn, text: str) -> bool:
    return any(turn.roster.matching(word) for word in re.findall(r"[^\W\d]+", text))


def party(turn: Turn, sender: Member, text: str, *, bare: str = "with") -> tuple[Party, list[str]]:
    """Reads `for NAME`, `with NAME, NAME`, `without NAME` and `alone`. Also returns what was in doubt.

    `bare` is the word understood before a name that the text starts with.
    A name that is not on the roster is kept as a guest: a report of movement is never refused for it.
    """
    found, doubts = Party(sender), []
    text = _WITH_ME.sub(r"with \1", text)
    if any(_names(turn, sender, text)[::2]):
        text = f"{bare} {text}"
    cues = list(_CUES.finditer(text))
    for cue, end in zip(cues, [*(cue.start() for cue in cues[1:]), len(text)], strict=False):
        word = cue[1].lower()
        if word in ("alone", "solo"):
            found.alone = True
            continue
        members, strangers, unsure = _names(turn, sender, text[cue.end() : end])
        if word == "for":
            # A report for somebody else must never be recorded as the sender's own.
            if cue.start() == 0 and not members and (unsure or strangers):
                turn.roster.named((unsure + strangers)[0])
            if members and cue.start() == 0:
                found.lead, found.riders = members[0], found.riders + members[1:]
        elif word == "without":
            found.without += members + [sender] * bool(re.match(r"\s*me\b", text[cue.end() :]))
        else:
            found.riders += members
            found.guests += strangers + unsure
            doubts += [_doubt(turn, name) for name in strangers + unsure]
    found.riders = [rider for rider in found.riders if rider != found.lead]
    found.alone = found.alone and not found.riders
    placed = {found.lead, sender, *found.riders, *found.without}
    mentioned = (turn.roster.matching(word) for word in re.findall(r"[^\W\d]+", text) if word.istitle())
    for member in dict.fromkeys(
        match[0] for match in mentioned if len(match) == 1 and match[0] not in placed
    ):
        doubts.append(
            f"{member} is not counted in this car. If they ride in it, send it again with: with {member}."
        )
    return found, doubts


def _doubt(turn: Turn, name: str) -> str:
    try:
        turn.roster.named(name)
    except Refused as refusal:
        return f"{refusal} Listed as a guest for now."
    return ""


def _names(turn: Turn, sender: Member, text: str) -> tuple[list[Member], list[str], list[str]]:
    """The members, unknown names and ambiguous names in a list, up to where the list ends."""
    tokens = _TOKEN.findall(text)
    members: list[Member] = []
    strangers: list[str] = []
    unsure: list[str] = []
    position, expected = 0, True
    while position < len(tokens):
        token = tokens[position]
        if token.lower() in _JOINERS:
            position, expected = position + 1, True
            continue
        length = next(
            (n for n in range(_LONGEST_NAME, 0, -1) if _is_name(turn, tokens[position : position + n], n)), 0
        )
        if length:
            name = " ".join(tokens[position : position + length])
            matches = turn.roster.matching(name)
            # Of two people with one first name, a driver most likely means the one in their own group.
            matches = matches if len(matches) == 1 else [m for m in matches if m.group == sender.group]
            members += matches if len(matches) == 1 else []
            unsure += [] if len(matches) == 1 else [name]
        elif expected and token.istitle() and token.isalpha() and fold(token) not in _NOT_NAMES:
            length = (
                2
                if [
                    t
                    for t in tokens[position + 1 : position + 2]
                    if t.istitle() and fold(t) not in _NOT_NAMES
                ]
                else 1
            )
            strangers.append(" ".join(tokens[position : position + length]))
        elif token.lower() in ("me", "myself"):
            length = 1
        else:
            break
        position, expected = position + length, False
    return members, strangers, unsure


_NOT_NAMES = ("eta", "etd", "leaving", "arriving", "base", "home", "the", "a", "i", "my", "will", "should")


def _is_name(turn: Turn, tokens: list[str], length: int) -> bool:
    plain = len(tokens) == length and all(fold(token) for token in tokens)
    return plain and not tokens[0].isdigit() and bool(turn.roster.matching(" ".join(tokens)))
