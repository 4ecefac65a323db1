"""Reduces a hurried message to lower-case standard words and the marks `, . ? !`, one space apart."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

_VARIANTS = {
    "i am": "im",
    "i have": "ive",
    "we have": "weve",
    "he is": "hes",
    "she is": "shes",
    "they are": "theyre",
    "it is": "its",
    "that is": "thats",
    "there is": "theres",
    "what is": "whats",
    "where is": "wheres",
    "something is": "somethings",
    "someone is": "someones",
    "can not": "cant cannot cnt canot couldnt",
    "will not": "wont",
    "do not": "dont",
    "does not": "doesnt",
    "did not": "didnt",
    "is not": "isnt aint",
    "are not": "arent",
    "was not": "wasnt werent",
    "has not": "hasnt",
    "have not": "havent",
    "would not": "wouldnt",
    "going to": "gonna",
    "got to": "gotta",
    "out of": "outta",
    "someone": "somebody some1 sum1",
    "anyone": "anybody any1",
    "nobody": "noone no1",
    "everyone": "everybody",
    "you": "u ya yall",
    "are": "r",
    "and": "n &",
    "with": "w",
    "ok": "okay alright",
    "help": "halp hlp hepl hlep hekp hrlp hwlp jelp gelp heelp hellp helpp ayuda socorro auxilio",
    "help me": "helpme",
    "send help": "sendhelp",
    "need": "ned nd nees neeed",
    "send": "snd sned sendd",
    "call": "cal cll",
    "hurt": "hrt hirt hutt hurtt hert",
    "fell": "fel fll felll",
    "hit": "hti",
    "road": "rd raod",
    "vehicle": "veh",
    "subject": "subj sbj subjects misper",
    "patient": "pt",
    "possible": "poss",
    "fracture": "fx",
    "injury": "inj",
    "ambulance": "ambo amb ambulence amblance ambulancia",
    "emergency": "emerg emergancy emergencia emergence",
    "unconscious": "unconcious unconsious unconcience unconscience",
    "seizure": "siezure seisure seezure",
    "medevac": "medivac medvac",
    "ankle": "ankel ancle",
    "through": "thru",
    "tree": "tre",
    "breathe": "breeth breth breeve",
    "something": "somthing sumthing smth sth",
    "pain": "pian pein payn",
    "fire": "fier fuego",
    "lost": "lsot losr",
    "head": "haed",
    "knee": "kne knne",
    "deer": "der",
    "request": "req reqs rqst",
    "weight": "wt",
    "crashed": "crashes",
    "accident": "accidente",
    "injured": "herido herida",
    "please": "pleas pls plz plse pleez plez",
    "sos": "\U0001f198",
    "ambulance !": "\U0001f691",
}
_STANDARD = {variant: word for word, variants in _VARIANTS.items() for variant in variants.split()}
_ENDINGS = {"'re": " are", "'ll": " will", "'ve": " have", "'m": " am", "'d": " would", "n't": "nt"}
_ENDING = re.compile(r"(?<=\w)(?:'re|'ll|'ve|'m|'d|n't)\b")
_SPELLED_OUT = (
    (re.compile(r"\bs[ .-]{0,2}[o0][ .-]{0,2}s\b|\b(?:sos){2,}\b|\.\.\. ?--- ?\.\.\."), "sos"),
    (re.compile(r"\b9[ -]1[ -]1\b|\bnine (?:one one|eleven)\b"), "911"),
    (re.compile(r"\bmay[ -]day\b"), "mayday"),
    (re.compile(r"\b(?:axe?|acts) (?:a|i|it) dent\b"), "accident"),
    (re.compile(r"\bpor favor\b"), "please"),
    (re.compile(r"\b(?:unable|not able) to\b"), "can not"),
    (re.compile(r"\bh e l p\b"), "help"),
    (re.compile(r"\bno[ -]one\b(?! of)"), "nobody"),
    (re.compile(r"\b(he|she|it|that|there|what|where|who|something|someone|nobody|everyone)'s\b"), r"\1 is"),
    (re.compile(r"'s\b"), " s"),
    (re.compile(r" -+ |--|[\u2013\u2014;()]|:(?!\d)"), " , "),
    (re.compile(r"\n"), " . "),
)
_TOKEN = re.compile(r"\d+(?:[.,:]\d+)+|[^\W_]+|[,.?!&\U0001f198\U0001f691]")
_HELD_KEY = re.compile(r"([a-z])\1{2,}")

# The words that decide a reading, and are long enough for a slip to be told from another word.
_KEYWORDS = """accident airbag airbags allergic ambulance anaphylaxis ankle attack attacked bitten bleeding
    blood breathe breathing broke broken burning chest choking collapsed collision concussion confused
    copperhead crash crashed dislocated ditch dizzy drowning embankment emergency evacuation fainted fallen
    flipped fracture fractured guardrail heart heatstroke hospital hurry hurts hypothermia hypothermic injured
    injuries injury lightning litter mayday medic medical missing overturned paramedic passed pinned
    rattlesnake ravine rescue responsive rolled rollover seizing seizure shooting shoulder slurring smoke
    snake sprained stranded stroke stuck stung subject swelling swept swollen teammate threatening throat
    totaled trapped twisted unconscious unresponsive upside vomiting wreck wrecked wrist"""
# Real words that lie one slip from a keyword.
_NO_SLIPS = """batten bloods brake breath breather broker brooke cash cashed cheat chet coking collapse
    collapses collusion concession confuse confuses crashes crush crushed downing droning dutch fallon flopped
    fractures harry hart hear hearty heat hurst hurt huts injure injures latter letter lighting liter medial
    messing panned passe passes penned pissed racine raine rescuer sake selling sept shouting sizing smoker
    stack stick sting stock stoke strike struck strung stun suck sung tapped threat tripped wracked wrest
    writ"""
_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_VOWELS = "aeiou"


def standard(text: str) -> str:
    """The text with contractions, shorthand and slips of the thumb written out."""
    text = unicodedata.normalize("NFKC", text.replace("\u2019", "'").replace("\u00b4", "'")).lower()
    text = _ENDING.sub(lambda ending: _ENDINGS[ending[0]], text)
    for pattern, spelling in _SPELLED_OUT:
        text = pattern.sub(spelling, text)
    return " ".join(map(_respelled, _TOKEN.findall(text)))


def _respelled(word: str) -> str:
    word = _HELD_KEY.sub(r"\1", word)
    return _STANDARD.get(word) or _corrections().get(word, word)


@cache
def _corrections() -> dict[str, str]:
    real = {*_KEYWORDS.split(), *_NO_SLIPS.split()}
    return {slip: word for word in _KEYWORDS.split() for slip in _slips(word) if slip not in real}


def _slips(word: str) -> Iterator[str]:
    """The word with a letter dropped, swapped, added or mistyped. The first letter is seldom wrong."""
    for at in range(1, len(word)):
        head, letter, tail = word[:at], word[at], word[at + 1 :]
        yield head + tail
        yield head + tail[:1] + letter + tail[1:]
        row = next(row for row in _ROWS if letter in row)
        for near in row[max(row.index(letter) - 1, 0) : row.index(letter) + 2]:
            yield from (head + near + tail, head + letter + near + tail, head + near + letter + tail)
        if tail == "ng":
            yield f"{head}eing"
        if letter in _VOWELS:
            yield from (head + vowel + tail for vowel in _VOWELS)
