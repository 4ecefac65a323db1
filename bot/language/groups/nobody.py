"""Recognises a group's report that nobody can go."""

import re
from collections.abc import Sequence

from bot.language.clauses import Clause
from bot.language.tokens import phrase

_ANYONE = (
    "people|personnel|members?|resources|responders|searchers|volunteers|teams?|takers|bodies|folks|crew"
)
NOBODY = phrase(
    rf"""nobody|none|nil|zilch|nada|zeros|zeroes|(?<!i have )nothing(?=$| from| to (?:send|
    offer)| available| for you| _day)|^0$|(?:have|has|got|is|are|at|sending|fat) 0(?=$| _day)|
    ^no (?:on|for) (?:any |available )?(?:{_ANYONE})|0 (?:available|from|for|_day|to send|across|responding)|
    (?:no|0) (?:available )?(?:{_ANYONE})|(?:not|never) (?:\w+ ){{0,4}}(?:anyone|anybody|any (?:{_ANYONE}))|
    not (?:\w+ ){{0,3}}(?:field|send|provide|muster|raise|staff|put together) (?:a |any )?(?:{_ANYONE})|
    (?:we|group|team) (?:have|has) no availability|no availability (?:from|in|for) (?!me|_day)\w+|
    (?:we|group|team) (?:is |are |will |can )?(?:have to )?(?:all )?
    (?:not (?:be )?(?:available|able|respond|responding|help|support|assist|make|participate)|out$|pass|
    sit)|(?:everyone|everybody|all (?:of )?(?:our )?(?:{_ANYONE})) (?:is |are |'s )?(?:out|away|not available|
    busy|committed|declined|said no)|(?:struck|tapped) out|count us out|(?:no go|zip) (?:for|from) us|
    ^all (?:are )?not available|no on availability|we are a no|
    not a (?:single \w+|soul)|came up (?:empty|dry)"""
)
# A group's name is told by its capitals.
_GROUP = "[A-Z]{2}[A-Za-z]{2,5}"
_GROUP_DECLINES = re.compile(
    rf"\b(?!SAR\b|SORRY|STILL|ALSO|NOW\b){_GROUP}:? (?:is |will be |will )?"
    r"(?:[Uu]nable|[Uu]navailable|not available|not responding"
    r"|can(?:not|'t) (?:respond|help|support)|out\b(?! of))"
    r"|\b[Nn]egative report\b"
    rf"|\b(?:[Nn]egative|[Nn]o) (?:from|for) (?:{_GROUP}|us|our group)\b"
)
_NOT_FINAL = phrase(
    """yet|so far|still|else|more|answer(?:ed|ing|s)?|repl(?:y|ied|ies)|responded|heard|called back|told|
    knows?|picking up|gotten back|until|before|after|maybe|might|may|hurt|injured|nobody (?:is )?at|at base|
    seen|needs?|has a|of (?:this|that)|polling|checking|except|(?:but|just|only|besides|than) me|
    (?:reach|raise) anyone|to (?:watch|cover|drive|ride)|ride|sitter|home"""
)
_OWN_OFFER = phrase("i (?:can|am|will) (?!not|sorry|afraid|let|keep|update)\\w+|eta|etd|on my way|_time")


def says_nobody(clauses: Sequence[Clause], typed: str) -> bool:
    told = [clause for clause in clauses if not (clause.asks or clause.queried or clause.conditional)]
    declines = len(told) == len(clauses) and _GROUP_DECLINES.search(typed)
    if not declines and not any(NOBODY.search(clause.text) for clause in told):
        return False
    return not any(
        _NOT_FINAL.search(clause.text)
        or _OWN_OFFER.search(clause.text)
        or (number and clause.opener == "but" and not NOBODY.search(clause.text))
        for number, clause in enumerate(told)
    )
