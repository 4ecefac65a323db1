"""One spelling for each word: contractions, slang and slips of the thumb."""

import re
from collections.abc import Iterator


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_VARIANTS = {
    "i am": "i'm im iam",
    "i will": "i'll",
    "i would": "i'd",
    "i have": "i've ive",
    "we are": "we're",
    "can not": """can't cant cannot cnt cann't ca'nt canot cannt cnat cany canr csnt vant cabt camt can'r
        can'y caint""",
    "will not": "won't wont",
    "do not": "don't dont",
    "does not": "doesnt",
    "did not": "didnt",
    "is not": "isnt",
    "are not": "arent",
    "am not": "ain't aint",
    "have not": "havent",
    "has not": "hasnt",
    "was not": "wasnt",
    "could not": "couldnt",
    "would not": "wouldnt",
    "it is": "it's its",
    "that is": "that's thats",
    "what is": "what's whats",
    "where is": "where's wheres",
    "who is": "who's whos",
    "he is": "he's hes",
    "she is": "she's shes",
    "there is": "there's theres",
    "they are": "theyre",
    "you are": "youre",
    "let us": "let's lets",
    "let me": "lemme",
    "give me": "gimme",
    "going to": "gonna gunna",
    "want to": "wanna",
    "have to": "gotta hafta",
    "out of": "outta",
    "out of town": "oot",
    "i do not know": "idk dunno",
    "let me know": "lmk",
    "let you know": "lyk",
    "never mind": "nvm nevermind",
    "on my way": "omw omww onmyway",
    "on the way": "otw",
    "en route": "enroute enrt enrte inroute onroute enrout",
    "right now": "rn atm",
    "no problem": "np",
    "no go": "nogo",
    "good to go": "gtg g2g",
    "see you": "cya cu",
    "on scene": "onscene onsite",
    "stand by": "standby",
    "not available": "unavailable unavail unavbl",
    "not able": "unable",
    "yes": "yess yse yez yed yws yea yeh ye ys affirmative affirm aye yessir yesh si",
    "yeah": "yep yup yah ya yeap yepp yupp yeppers",
    "make it": "makeit",
    "can not make it": "cantmakeit",
    "i am in": "imin",
    "no": "nop nopr nopw npe noep nope nah naw noo negative neg negatory nay",
    "maybe": "mabe mabey mayb mby mybe maby mebbe mayhaps perhaps",
    "probably": "prob probs prolly probly",
    "possibly": "poss",
    "definitely": "def defo definately",
    "available": "avail avbl avl avlbl availible avaliable availabe avalible avaible",
    "responding": "resp respondin rspndg",
    "coming": "comin comming",
    "going": "goin",
    "leaving": "leavin lvg lving",
    "leave": "lv",
    "heading": "headin headed",
    "rolling": "rollin",
    "departing": "dep dept",
    "arriving": "arr",
    "make": "mak mke maek amke mkae",
    "come": "cme coem",
    "can": "cn cna csn",
    "it": "ti",
    "my": "mu mt ym",
    "the": "teh hte",
    "way": "wya wy wau wsy",
    "out": "otu",
    "and": "adn",
    "will": "wil wll",
    "not": "nt nto nit mot nof noy",
    "know": "kno knw",
    "sure": "shure",
    "free": "fre",
    "there": "ther thre",
    "work": "wrk wokr wrok",
    "town": "twon towm tonw",
    "sorry": "sry srry sory soz apologies",
    "thanks": "thx thanx ty tnx",
    "please": "pls plz",
    "ok": "okay k kk",
    "you": "u",
    "are": "r",
    "be": "b",
    "because": "bc cuz cause coz",
    "though": "tho",
    "through": "thru",
    "until": "til till untill",
    "before": "b4",
    "after": "aft",
    "about": "abt around approx approximately roughly appx aprox circa",
    "between": "btwn",
    "with": "w",
    "people": "ppl",
    "nobody": "noone",
    "today": "2day tdy",
    "tonight": "tonite 2nite 2night tnite tngt",
    "tomorrow": "tmrw tmr tmw tmrrw tomo tomm tmro tomoro 2moro 2morrow tommorow tommorrow tomorow",
    "weekend": "wknd",
    "morning": "morn",
    "night": "nite",
    "midnight": "midnite",
    "noon": "midday",
    "oclock": "o'clock",
    "minutes": "min mins minute mn mns minuets minuts mints mis mikes",
    "hours": "hour hr hrs huor hor houe hout hoir hiur houra",
    "days": "day",
    "weeks": "week wk wks",
}
_SPELLINGS = {variant: word for word, variants in _VARIANTS.items() for variant in variants.split()}
_ENDINGS = {"n't": "not", "'ll": "will", "'re": "are", "'ve": "have", "'d": "would", "'s": "'s"}

# The words that decide a reading, and are long enough for a slip to be told from another word.
_KEYWORDS = words(
    """available unavailable unable responding respond coming leaving heading departing arriving arrive
    enroute route maybe possibly probably tentative unsure depends might minutes hours after until
    tomorrow tonight morning midnight sorry negative affirmative cannot nobody correction leader leaders
    member members make there going leave ready base later traffic checking count commander incident
    field qualified saturday sunday monday tuesday wednesday thursday friday"""
)
# Real words and names that lie one slip from a keyword.
_NO_SLIPS = words(
    """unbelievable unenviable abbeville commandeer deporting feld fields filed frida horus loader loaders
    maye mayne mighty munday provably qualifies responds rote router sunda surry three late latter layer
    leaver liter male mike mae maker maki mako thee thera bade basa basu bose gong ging reed reedy reidy
    read chucking lave cont coint cant court mount county"""
)
_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_VOWELS = "aeiou"


def _near(letter: str) -> str:
    row = next(row for row in _ROWS if letter in row)
    at = row.index(letter)
    return row[max(at - 1, 0) : at + 2]


def _slips(word: str) -> Iterator[str]:
    """The word with a letter dropped, swapped, added or missed. The first letter is seldom wrong."""
    for at in range(1, len(word)):
        head, letter, tail = word[:at], word[at], word[at + 1 :]
        yield head + tail
        yield head + tail[:1] + letter + tail[1:]
        for other in _near(letter):
            yield from (head + other + tail, head + letter + other + tail, head + other + letter + tail)
        if tail == "ng":
            yield f"{head}eing"
        if letter in _VOWELS:
            yield from (head + vowel + tail for vowel in _VOWELS)


_SLIPS = {
    slip: word
    for word in sorted(_KEYWORDS)
    for slip in _slips(word)
    if slip not in _NO_SLIPS and slip not in _KEYWORDS
}


def _letters(word: str) -> tuple[str, frozenset[str]]:
    return word[0], frozenset(word)


# A long word is known by its letters alone, whatever their order: "avialble".
_JUMBLES = {
    _letters(word): word for word in ("available", "unavailable", "tomorrow", "responding", "possibly")
}


def _squeezed(word: str) -> str:
    return re.sub(r"(.)\1+", r"\1", word)


# Held keys and stresses: "waay", "yesss".
_DRAWN_OUT = {_squeezed(word): word for word in words("way yes yeah yep nope sorry maybe omw cant comin")}


def _corrected(word: str) -> str:
    if _squeezed(word) in _DRAWN_OUT:
        return _DRAWN_OUT[_squeezed(word)]
    meant = _JUMBLES.get(_letters(word), "")
    return (
        meant
        if meant and abs(len(meant) - len(word)) < 2 and word not in _NO_SLIPS
        else _SLIPS.get(word, word)
    )


def respell(word: str) -> list[str]:
    """The standard word or words for a lower-case one."""
    if word not in _SPELLINGS:
        word = _corrected(re.sub(r"([a-z])\1{2,}", r"\1", word))
    if word in _SPELLINGS:
        return _SPELLINGS[word].split()
    if "'" in word:
        for ending, meaning in _ENDINGS.items():
            if word.endswith(ending):
                return [word.removesuffix(ending), meaning]
    return [word]
