"""Whether a message from someone who is out holds nothing but routine words.

No list of worrying words is complete, so this lists the harmless ones. Whatever is left over needs a person.
"""

import re
import unicodedata
from collections.abc import Iterable

from bot.model.phrases import fold

_REFUSAL = (
    r"(?:cant|can ?not|wont|unable to|not(?: be)?(?: able to"
    r"| going to| gonna)?) (?:make it|come|go|attend|respond)"
    r"|(?:not|wont be|no longer) (?:coming|going|available"
    r"|responding|able)|unavailable|count me out|i ?a?m out$"
    r"|(?:have|need|got) to (?:cancel|bail|withdraw|drop out|back out|pull out)|withdraw(?:ing)?|bailing"
    r"|(?:take|scratch) me off|scratch me"
)
_NOT_LEFT = (
    r"(?:havent|have not|hasnt|not|never|didnt|did not) (?:yet )?(?:left|leave|gone|set out)"
    r"(?: home| the house)?|not yet|still (?:at )?home"
    r"|still (?:packing|loading)|stay(?:ing|ed) (?:put|(?:at )?home)"
)
# Harmless only as a whole: "no", "not", "off" and "out" mean trouble in other company.
_PHRASES = re.compile(
    rf"\b(?:{_REFUSAL}|{_NOT_LEFT}|^(?:sorry )?(?:no|n|nope"
    r"|negative|cant)(?= *$| sorry| thanks| i | leaving| eta| \d)"
    r"|no (?:problems?|issues?|worries|change|riders)"
    r"|(?:head(?:ing|ed)|setting|set|rolling|pulling|moving) out"
    r"|(?:setting|set|taking|took) off|out the door|(?<=\d )out"
    r"|(?<=min )out|(?<=mins )out|(?<=minutes )out|(?<=hour )out"
    r"|(?:on|hitting|hit) the road|picking up|picked up"
    r"|driving up|pick up|10 4|got it|made it|will do|after all"
    r"|stop(?:ped|ping) for (?:gas|fuel|food|coffee)|turn(?:ing"
    r"|ed)? (?:a?round|back)|safe and sound|count me in"
    r"|(?:almost|nearly) (?=there|at base)|woke up|my own|good night|coming in|heading in|thank you)\b"
)
_WORDS = frozenset(
    """
    y yes yep yeah yup ya sure ok okay k kk copy copied roger received understood wilco ack acked
    acknowledged affirmative confirmed m maybe good fine well great safe safely all thanks thx ty please
    sorry hi hey i im ill ive me my myself we were us our its it is am are be been will can should have has
    that this you a an the and then to at in on by for from of with w without plus but so just now still
    also too only alone solo omw otw enroute en route way rolling driving drive leaving leave left heading
    headed going go coming come responding departing departed riding rider riders grabbing bringing
    carpooling together car truck arrived arrive arriving here there onscene scene base staging icp cp home
    homeward back returning return staying check checking checked checkin notyet team available avail free
    ready running late behind early delayed away eta etd about around approx roughly maybe until till til
    after before another more soon shortly new others min mins minute minutes hr hrs hour hours half quarter
    past ish pm noon midnight oclock today tonight tomorrow morning afternoon evening night day one two
    three four five six ten fifteen twenty thirty forty fifty people person other guest guests
    husband wife partner son daughter brother sister dad mom friend friends dog
    """.split()  # noqa: SIM905
)
_OUT = re.compile(
    r"\b(?:(?<!not )(?<!havent )left|driving|drove|on (?:the"
    r"|my|our) (?:road|way)|half ?way|almost there|there in|omw"
    r"|[ei]n ?route|arriv(?:ed|ing)|(?:at|to|reached) (?:the )?(?:base"
    r"|scene|staging|trailhead|lot|cp|icp)|on ?scene"
    r"|(?:i ?a?m|we ?a?re|got) here|parked|head(?:ing|ed) (?:home"
    r"|back|in)|(?:min|mins|minutes|miles?) (?:out|away)"
    r"|more (?:min|mins|minutes)|in the (?:car|truck|field|woods)|found|located)\b"
)
_THEY_LEFT = re.compile(
    r"(?<!not )(?<!be )\b(?:(?:just|have|has|already) left|on the road|[ei]n ?route|rolling|omw"
    r"|on (?:the|their|our) way|(?:leaving|heading out) now|headed out|departed)\b"
)
_ROAD = re.compile(
    r"\b(?:car|truck|van|road|route|rt|highway|hwy|interstate"
    r"|exit|shoulder|bridge|mile|traffic|tow|gas|tires?|engine"
    r"|turn(?:ed|ing)|stuck|blocked|closed|flooded|ic[ey])\b"
)
_WRONG = re.compile(r"\b(?:no|n|nope|not|isnt|arent|havent|wrong|oops|meant|mistake|still|actually|wait)\b")
_FIGURE = re.compile(r"(?!911$)(?:eta)?\d{1,4}(?:[apmh]|[ap]m|mins?|hrs?|h\d+m?|ish)?")
_HARMLESS_SIGNS = frozenset(
    "\U0001f44d\U0001f44c\u2705\u2714\U0001f697\U0001f699\U0001f3e0\U0001f64f\U0001f642"
)


def unexplained(text: str, known: Iterable[str] = ()) -> list[str]:
    """The words and signs in a text that are not routine. `known` holds the names that it may use."""
    allowed = _WORDS.union(*(fold(name).split() for name in known))
    words = _PHRASES.sub(" ", fold(text)).split()
    signs = [c for c in text if c == "?" or (unicodedata.category(c) == "So" and c not in _HARMLESS_SIGNS)]
    return [word for word in words if word not in allowed and not _FIGURE.fullmatch(word)] + signs


def refuses(text: str) -> bool:
    """Whether a text says in so many words that its writer is not coming."""
    return bool(
        re.search(rf"\b(?:{_REFUSAL})\b|^(?:sorry )?(?:no|n|nope|cant)(?: sorry)?$", fold(text))
    ) or bool(re.match(r"\W*(?:sorry\W+)?(?:no|nope|can.?t)\s*[,.;:-]", text, re.IGNORECASE))


def says_not_left(text: str) -> bool:
    return bool(re.search(rf"\b(?:{_NOT_LEFT})\b", fold(text))) and not re.search(
        rf"\b(?:{_REFUSAL})\b", fold(text)
    )


def says_they_left(text: str) -> bool:
    """Whether a group's report says that those whom it counts have set out."""
    return bool(_THEY_LEFT.search(fold(text))) and not says_not_left(text)


def hints_at_being_out(text: str) -> bool:
    """Whether words could come from someone who is on the road or at the search."""
    return bool(_OUT.search(fold(text)))


def objects(text: str) -> bool:
    """Whether words could be saying that what was just recorded is wrong."""
    return bool(_WRONG.search(fold(text)))


def speaks_of_the_road(text: str) -> bool:
    """Whether a reason for not coming could have arisen on the way."""
    return hints_at_being_out(text) or bool(_ROAD.search(fold(text)))
