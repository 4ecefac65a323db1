"""Reads an entry in the radio log: which teams it names, and whether each was heard."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import Enum, auto

from bot.model import letters
from bot.model.phrases import fold

# Stands for the letters of every team in the field that the entry does not name.
ALL_TEAMS = "*"


class Sense(Enum):
    """What somebody's words about a team say of whether it spoke."""

    HEARD = auto()
    FAILED = auto()
    # Something in the words suggests a failed call, a guess or old news.
    DOUBTFUL = auto()
    # Nothing in the words points either way.
    UNMARKED = auto()


@dataclass
class Call:
    """The part of an entry that is about one team, or several alike."""

    teams: list[str]
    words: str = ""
    sense: Sense = Sense.DOUBTFUL
    # The names come ahead of the words.
    leads: bool = False
    # Other teams that the words speak of.
    mentions: list[str] = field(default_factory=list)


def _any(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(patterns)})\b")


_WELL = r"(?:ok|okay|fine|good|well|safe|alright|all right|10 4|code 4)"
_ALL_WELL = re.compile(rf"(?:(?:all|both|is|are|they|theyre|everyone|still|also) )*{_WELL}|(?:radio )?check|")
_BARE_HEARD = re.compile(r"heard(?: from(?: them)?)?")
_RETURNING = re.compile(
    r"(?:(?:copy|ok|roger|heard|we are|were|is|are|both|all) )*"
    r"(?:returning|(?:coming|heading) (?:back|in)|on (?:our|my|their) way (?:back|in))\b"
)
_NOT = (
    r"(?:not|never|cant|cannot|couldnt|wont|didnt|doesnt|dont|hasnt|havent|isnt|arent|wasnt|werent|unable"
    r"|failed|failing|yet to|nobody|no one)"
)
_SUBJECT = (
    r"(?:the |our )?(?:subject|subj|missing \w+|lost \w+|mp|misper|hiker|hunter|child|boy|girl|man|woman"
    r"|patient|victim)s?"
)
# Negatives about the search, which only a team can report.
_SEARCH_NEWS = _any(
    rf"(?:no|negative|nothing|{_NOT})(?: \w+){{1,2}} (?:with |from |of |on |for )?{_SUBJECT}",
    rf"{_SUBJECT} (?:is |was )?(?:{_NOT} \w+|unresponsive)",
    r"(?:no (?:answer|response|reply)|nothing heard) (?:to|from|on|after) (?:our |the )?"
    r"(?:shout|whistl|yell|hail|voice|sound|attraction|horn)\w*",
    r"no (?:signs?|trace)(?! (?:of|from)\b)|no (?:clues?|tracks|prints|finds?|injuries|problems?|issues)",
    r"nothing (?:found|seen|to report)|found nothing|negative (?:results?|finds?)",
)
_FAILED = _any(
    r"(?:no|negative|neg|nil|zero|without|lost|0) (?:\w+ )?(?:answers?|ans|responses?|resp|reply|contact|joy"
    r"|luck|comms?|communications?|copy|word|signal|reception|ack|acknowledg\w+|pick ?up|check ?in|dice)",
    r"(?:nothing|nil|nada|none) (?:\w+ )?(?:heard|received|back|from|on (?:the )?(?:radio|air|channel))",
    r"(?:heard|got|getting|hearing) (?:nothing|nil|nada)|no (?:signs?|trace) of (?:them|the team)",
    rf"{_NOT} (?:\w+ ){{0,3}}?(?:rais|reach(?! the)|hear|answer|respond|repl[yi]|contact|contactable|copy"
    r"|acknowledg|pick(?:ing|ed)? up|get(?:ting)? (?:them|through|a?\s?hold)|(?:check|call)(?:ed|ing)? in"
    r"|com(?:e|ing) up)(?:e|d|ed|ing|able)?",
    r"unreachable|unanswered|unheard|uncontactable|unresponsive|unsuccessful\w*|silent|silence|crickets",
    r"static|dead air|voice ?mail|vm|r[aiu]ngs? out|(?:just|only) (?:rings|rang|noise|hiss)|busy signal",
    r"out of (?:range|contact|coverage|service)|off (?:the )?air|missed (?:\w+ ){0,2}(?:check|call)\w*",
    r"(?:tried|called|hailed|paged|rang|phoned) (?:\w+ ){0,2}(?:\w+ times|twice|again|x ?\d|\d ?x)",
    r"(?:try|trying) (?:them )?(?:again|later)|(?:still|keep) (?:trying|calling)|retry\w*",
    r"(?:failed|\d\w*|first|second|third) (?:call|attempt)s?|(?:call|attempt|contact|check) failed",
    r"^(?:still )?(?:(?:tried|attempt(?:ed)?)(?: them)?|nada|zilch|zip|n ?[arc]|failed|busy|offline)$",
)
_SAYS = re.compile(
    r"(?:says?|said|reports?|reporting|advises?|requests?|requesting) (?!overdue|missing|late)"
)
_SPOKE = _any(
    r"heard from|^heard|(?:checked|checking|checks|called|calling|radioed) in|answered|responded|replied",
    r"(?:got|raised|reached) them|(?:spoke|talked) (?:to|with)|(?:made|in) contact|contact made",
    r"loud and clear|back on (?:the )?air",
)
_REPORT = _any(
    _WELL,
    r"(?:continuing|proceeding)(?! to (?:call|try))|heading|moving|returning|coming (?:back|in)|searching",
    r"sweeping|climbing|descending|crossing|resting|starting|found|finished|completed?|reached|arrived",
    r"halfway|on (?:our|their) way|taking a break|(?:steep|slow) going|^(?:is |are |now )?(?:at|near)",
)
_NEGATION = _any(_NOT, "no|nothing|negative|nil|none|nope|neither|nor|without|except")
_GUESS = _any(
    r"probabl\w+|prob|likely|maybe|perhaps|possibl\w+|presum\w+|assum\w+|think|guess\w*|hope\w*|believed?",
    r"should|must|might|may|supposed|expect\w*|if|whether|unknown|unsure|unclear|unconfirmed|sounded|seems?",
    r"last|earlier|ago|since|was|were|previous\w*|overdue|late|missing|waiting|awaiting|worried",
    r"mia|awol|lost|dark|dropped|cut|down(?= ?$)|off(?= ?$)|machine|mailbox|inaudible",
    r"garbled|unreadable|unintelligible|broken up|carrier|clicks?|squelch|noise|something|someone",
)
_CALLING = _any(
    r"call\w*|tr(?:y|ying|ied)|attempt\w*|r[iau]ng\w*|phon\w+|cell|text\w*|pag(?:ed|ing)|hail\w*|messages?",
    r"send\w*|sent|told|ask\w*|radios?|signal|range|dead|quiet|them|their(?! way)|will|check on",
)
_OLD_NEWS = re.compile(r"\blast (?:heard|contact|seen|known)\b[^,;.]*", re.IGNORECASE)
_DITTO = re.compile(r"(?:the )?(?:too|also|same|ditto|likewise|as well|either|(?:same for|nor|so is) them)")
_AT = re.compile(r"(?P<words>.*?),? (?:at|as of) (?P<hour>[01]?\d|2[0-3]):?(?P<minute>[0-5]\d)\.?", re.I)


def is_all_well(words: str) -> bool:
    """Whether the words are a radio check and nothing more."""
    return bool(_ALL_WELL.fullmatch(fold(words)))


def is_bare_heard(words: str) -> bool:
    """Whether the words say that the team was heard, and not what it said."""
    return bool(_BARE_HEARD.fullmatch(fold(words)))


def is_returning(words: str) -> bool:
    return bool(_RETURNING.match(fold(words)))


def read_sense(words: str) -> Sense:
    """Read the words of somebody who is not on the team. Any sign of doubt outweighs a sign of contact."""
    text = fold(words)
    if "?" not in words and (is_all_well(words) or _SAYS.match(text)):
        return Sense.HEARD
    # Folding a clause at a time keeps a "no" from reaching into the next one.
    clauses = " ; ".join(map(fold, _CLAUSE_END.split(_OLD_NEWS.sub("last", words))))
    rest, news = _SEARCH_NEWS.subn(";", clauses)
    rest, failed = _FAILED.subn(";", rest)
    reports = news or _SPOKE.search(rest) or _REPORT.search(rest)
    if failed:
        return Sense.DOUBTFUL if reports else Sense.FAILED
    if "?" in words or _NEGATION.search(rest) or _GUESS.search(rest):
        return Sense.DOUBTFUL
    if _SPOKE.search(rest):
        return Sense.HEARD
    return Sense.DOUBTFUL if _CALLING.search(rest) else Sense.HEARD if reports else Sense.UNMARKED


def spoken_at(words: str, written: datetime) -> datetime:
    """When the team spoke: the time in words like "heard at 15:10", else when they were written."""
    found = _AT.fullmatch(words)
    if not found or not (is_all_well(found["words"]) or _SPOKE.search(fold(found["words"]))):
        return written
    hour = int(found["hour"])
    said = written.replace(hour=hour, minute=int(found["minute"]), second=0, microsecond=0)
    # A clock that is a little fast does not mean yesterday.
    if timedelta() < said - written < timedelta(minutes=10):
        return written
    return written - (written - said) % timedelta(hours=12 if 0 < hour <= 12 else 24)


_CLAUSE_END = re.compile(r"[,;\n]|[.!?](?:\s|$)|\s-+\s|\b(?:but|while)\b", re.IGNORECASE)
_JOINER = re.compile(r"\s*(?:[,/&+]\s*)?(?:(?:and|or|nor)\s+)?", re.IGNORECASE)
_EVERY_TEAM = r"(?:all (?:the |other |field )*|both |(?:the )?other )(?:teams|stations|units)|every team"
_TAKES_A_NAME = re.compile(r"\b(?:from|raise|reach|hear|called|calling|tried|with|for|except)$")
_CALLED = re.compile(rf"{_TAKES_A_NAME.pattern}|\b(?:answer|joy)$")
_BY_WAY_OF = re.compile(r"\b(?:via|through|per|by|relay)$")
_EXCEPT = re.compile(r"\b(?:except(?: for)?|apart from|other than) them\b", re.IGNORECASE)
# Letters that are also words, or points of the compass.
_WORDS_TOO = frozenset("AINSEW")
_TRIM = " \n,;:-/"


@dataclass
class _Name:
    letter: str
    start: int
    end: int
    # It can only be a team, and no ordinary word.
    certain: bool


def read_entry(text: str, teams: Collection[str], signs: Mapping[str, str], *, afield: bool) -> list[Call]:
    """Split an entry into what it says of each team. A call may name a letter that no team has.

    `signs` gives the letter for each call sign. `afield` is for a sender on a team, who need name none:
    their "a bit slow" is not team A's, and words ahead of the first name are a call with no teams.
    """
    runs = _runs(text, _names(text, teams, signs, afield))
    # Each call's start, its own names, and the names that its words only mention.
    parts: list[tuple[int, list[_Name], list[list[_Name]]]] = []
    for run in runs:
        start = _clause_start(text, run[0].start)
        if not parts:
            parts.append((start if afield else 0, run, []))
        elif (begins := _begins_a_call(text, parts[-1][1][-1].end, run)) is not None:
            parts.append((begins, run, []))
        else:
            parts[-1][2].append(run)
    ends = [*(start for start, _, _ in parts), len(text)]
    calls = [Call([], text[: ends[0]].strip(_TRIM))] if fold(text[: ends[0]]) else []
    for (start, run, others), end in zip(parts, ends[1:], strict=True):
        calls.append(_call(text, start, end, run, others, calls[-1] if calls else None))
    return calls


def _clause_start(text: str, at: int) -> int:
    return max((found.end() for found in _CLAUSE_END.finditer(text, 0, at)), default=0)


def _clause_after(text: str, at: int) -> str:
    return _CLAUSE_END.split(text[at:], maxsplit=1)[0]


def _is_status(words: str) -> bool:
    """Whether the words open with an answer to "how is that team?"."""
    text = re.sub(r"^(?:(?:is|are|all|both|still) )+", "", fold(words))
    opens = re.match(r"(?:ok|okay)\b", text) or _FAILED.match(text) or _RETURNING.match(text)
    return bool(text and (opens or is_all_well(text) or is_bare_heard(text) or _DITTO.fullmatch(text)))


def _names(text: str, teams: Collection[str], signs: Mapping[str, str], afield: bool) -> list[_Name]:
    """Every team that the text names, telling a letter from a word by what stands around it."""
    by_sign = {sign.lower(): letter for sign, letter in signs.items()}
    called = "|".join(map(re.escape, sorted(by_sign, key=len, reverse=True))) or "(?!)"
    pattern = (
        rf"(?<![\w'\u2019])(?:(?P<all>{_EVERY_TEAM})|(?P<sign>{called})"
        r"|(?P<said>teams? )?(?P<word>x-ray|[a-z]+))(?![\w'\u2019]|-\w)"
    )
    candidates = []
    for found in re.finditer(pattern, text, re.IGNORECASE | re.ASCII):
        word = found["word"] or ""
        letter = ALL_TEAMS if found["all"] else letters.read(word) if word else by_sign[found["sign"].lower()]
        if letter and (len(word) != 2 or (letter in teams and (word.isupper() or found["said"]))):
            plain = bool(word) and letter in teams and word.upper() not in _WORDS_TOO
            said = bool(found["all"]) or found[0].lower().startswith("team")
            candidates.append(_Name(letter, found.start(), found.end(), plain or said))
    names: list[_Name] = []
    for name, following in zip(candidates, [*candidates[1:], None], strict=False):
        word, after = text[name.start : name.end], _clause_after(text, name.end)
        before = fold(text[_clause_start(text, name.start) : name.start])
        listed = bool(names and _JOINER.fullmatch(text[names[-1].end : name.start]))
        lists = bool(following and following.certain and _JOINER.fullmatch(text[name.end : following.start]))
        if name.certain:
            is_team = True
        elif name.letter not in teams:
            lone = len(word) == 1 and name.letter not in _WORDS_TOO
            is_team = (listed or not before) and (
                (lone and word.isupper()) or (name.letter != "I" and (listed or lone) and _is_status(after))
            )
        elif name.start == 0 and (not afield or len(word) > 1 or not fold(after) or after[:1] == ":"):
            is_team = True
        elif word.upper() == "I":
            is_team = lists or is_all_well(after)
        else:
            is_team = (
                lists
                or (_is_status(after) and not before.endswith("the"))
                or (bool(listed or _CALLED.search(before)) and not fold(after))
                or (bool(_CALLED.search(before)) and not word.islower())
                or (word == "A" and name.start > 0)
            )
        if is_team:
            names.append(name)
    return names


def _runs(text: str, names: list[_Name]) -> list[list[_Name]]:
    """Group the names that are listed together, as in "A, B and C"."""
    runs: list[list[_Name]] = []
    for name in names:
        if runs and _JOINER.fullmatch(text[runs[-1][-1].end : name.start]):
            runs[-1].append(name)
        else:
            runs.append([name])
    split = []
    for run in runs:
        before = fold(text[_clause_start(text, run[0].start) : run[0].start])
        after = _clause_after(text, run[-1].end)
        # In "no answer from A, B ok" the list ends at A.
        if run[1:] and _CALLED.search(before) and fold(after) and read_sense(after) is Sense.HEARD:
            commas = [n for n in range(1, len(run)) if "," in text[run[n - 1].end : run[n].start]]
            cut = commas[-1] if commas else len(run) - 1
            split += [run[:cut], run[cut:]]
        else:
            split.append(run)
    return split


def _begins_a_call(text: str, last_named: int, run: list[_Name]) -> int | None:
    """Where the call about these teams starts. None if the call before only mentions them."""
    start = _clause_start(text, run[0].start)
    before, after = text[max(start, last_named) : run[0].start], _clause_after(text, run[-1].end)
    if fold(before) in ("", "and", "also"):
        return run[0].start
    if _BY_WAY_OF.search(fold(before)):
        return None
    if start < last_named:
        # With no punctuation: "A ok B no answer", "A ok and nothing from B".
        if fold(before) and _is_status(after) and not _TAKES_A_NAME.search(fold(before)):
            return run[0].start
        well = re.match(rf"(?i)\W*(?:all |is |are )*{_WELL}\b(?: and\b)?", before)
        if not well:
            return None
        start, before = last_named + well.end(), before[well.end() :]
    clause = fold(f"{before} them {after}")
    about_them = _FAILED.search(clause) or _SPOKE.search(clause) or _DITTO.fullmatch(clause)
    return start if about_them else None


def _call(
    text: str, start: int, end: int, run: list[_Name], others: list[list[_Name]], previous: Call | None
) -> Call:
    leads = not fold(text[start : run[0].start])
    start = run[-1].end if leads else start
    words = re.sub(r"(?i)[\s,]+(?:and|but|while|also)$", "", text[start:end].strip(_TRIM))
    plain = text[start:end]
    for named in reversed(others if leads else [run, *others]):
        plain = f"{plain[: named[0].start - start]}them{plain[named[-1].end - start :]}"
    plain = re.sub(r"(?i)\b(?:via|through|per|(?:relayed )?by) them\b|\b(?:and|but)\W*$", "", plain)
    plain = _EXCEPT.sub("", plain) if run[0].letter == ALL_TEAMS else plain
    call = Call([name.letter for name in run], words, read_sense(plain), leads)
    call.mentions = [name.letter for named in others for name in named]
    if previous and previous.teams and _DITTO.fullmatch(fold(plain)):
        call.words, call.sense = previous.words, previous.sense
    elif call.sense is Sense.FAILED:
        # "A can't raise B" may be A's own report.
        call.sense = Sense.DOUBTFUL if call.mentions and "them" in plain else Sense.FAILED
    elif not leads:
        vouches = _SPOKE.search(fold(plain)) or is_all_well(re.sub(r"(?i)(?:from|with|for)? them", "", plain))
        hedged = _NEGATION.search(fold(plain)) or _GUESS.search(fold(plain)) or "?" in plain
        call.sense = Sense.HEARD if vouches and not hedged else Sense.DOUBTFUL
    elif previous and not _is_status(plain) and not (fold(plain) and all(name.certain for name in run)):
        # A letter on its own, or the "A" of "B ok. A red glove".
        call.sense = Sense.DOUBTFUL
    return call
