"""Cuts a reply into words, numbers and marks, each in its standard spelling."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from bot.language.phrasebook import NUMBER, Phrasebook, book
from bot.language.spelling import respell, words
from bot.model.conference import Vocabulary

VEHICLE = "_vehicle"
HARMLESS = "_harmless"


class Token(NamedTuple):
    word: str
    # As it was typed. Names, and IS against "is", turn on it.
    raw: str


_LEXER = re.compile(
    r"""(?P<skip>https?://\S+|(?:www\.|\w+\.com/)\S+|\(?-?\d\d\.\d{4,},[ ]?-?\d{2,3}\.\d{4,}\)?|
    (?<![\w.+-])[\w.+-]{1,64}@[a-z][\w-]{0,60}\.[a-z.]{2,20})
    |(?P<phone>(?:\+?1[-. ]?)?(?:\(\d{3}\)[ ]?|\d{3}[-. ])\d{3}[-. ]\d{4}\b|\d(?!00|15|30|45)\d\d-\d{4}\b)
    |(?P<person>@[a-z][\w.-]{0,40})
    |(?P<word>\b(?:2(?:day|nite|night|moro|morrow)|b4|g2g)\b|[^\W\d_]+(?:'[^\W\d_]+)*)
    |(?P<number>\d{4}-\d\d-\d\d(?!\d)|\d+(?:[:./]\d+|,\d{3}\b)*|(?<![\w.])\.\d+)
    |(?P<stop>\.{2,}|\n|[ ]-+[ ]|[;\u2014|\u2022])
    |(?P<mark>[^\w\s])""",
    re.VERBOSE | re.IGNORECASE,
)
# After one of these, "period" is no dictated mark.
_BEFORE_A_PERIOD = "(?:ops?|operational|next|first|second|2nd|this|that|the|whole|day|night)"
_REWRITES = tuple(
    (re.compile(pattern, re.IGNORECASE), meaning)
    for pattern, meaning in (
        (r"(?<![a-z])([ap])\. ?m\b\.?", r"\1m"),
        (r"\b(?:[a-z]\.){2,4}[a-z]\b\.?|\b(?:i\.[cs]|c\.q)\.", lambda match: match[0].replace(".", "")),
        (r"\b([a-z]{2,4})/([a-z]{2,4})/([a-z]{2,4}):? (\d\d?)/(\d\d?)/(\d\d?)\b", r"\4 \1, \5 \2, \6 \3"),
        (r"\b(approx|appx|est|dr|mr|mrs|ms|st|mt|rt|rte|arr|dep|avail)\.(?= \w)", r"\1"),
        (r"\bsar([anl])(?=\d|\W*$)", r"sar \1 "),
        (r"(?<=\d\d\d) ?(?:[-=]?>|\u2192) ?(?=\d)", ", make that "),
        (r"\b(?:comma|new line)\b", ","),
        (r"\bcolon\b", ":"),
        (
            rf"\b({_BEFORE_A_PERIOD} )?(?:period(?! \d)|full stop|exclamation \w+)\b",
            lambda m: m[0] if m[1] else ".",
        ),
        (r"\b([a-z]{2,3})x(?=\d\d?\b)", r"\1 x"),
        (r"\bo/s\b", "on scene"),
        (r"(until|till?|thru|through) the \d\d?(?:st|nd|rd|th)\b(?! [a-z])", r"\1 further notice"),
        (r"[-=]>|\u2192", ":"),
        (r"\b(\d\d?);([0-5]\d)\b", r"\1:\2"),
        (r"(?<=\d)o(?=\d)", "0"),
        (r"(?<=\d\d) mind\b", " min"),
        (r"(?<=\d) ?(?:qm|sm|an)\b(?! [a-z])", "am"),
        (r"\b(one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|noon)ish\b", r"\1 ish"),
        (r"\b([1-5][05])/([1-6][05])(?= ?min)", r"\1-\2"),
        (r"(?<=[a-z]{2}[:=]) ?n/a\b", " none"),
        (r"\bk-?9(s?)\b(?:-\d+)?", r"dog\1"),
        (r"\bn/a\b", "not available"),
        (r"\b(?:50[/ -]50|fifty[ -]fifty)\b", "maybe"),
        (r"(?<![\w:])(?<!eta )\+([1-4])(?=$|[,.])", r"with \1 guests"),
        (r"(?:\beta:? ?\+|^\+) ?(\d{1,3})(?= ?(?:min|m\b|[,.]|$))", r"delayed \1"),
        (r"\bw/o\b", "without"),
        (r"\b([wb])/(c\b)?", lambda match: "because " if match[2] else f"{match[1]} "),
        (r"\b(no|en|stand|forty|twenty|thirty|fifty|half|call|last|on|six|seven)-(?=[a-z])", r"\1 "),
        (r"\b(?:half[ -]a|(?:a )?half)[ -]dozen\b", "six"),
        (r"\b(?:a|one) dozen\b", "twelve"),
        (r"\b(just|only) the one\b", r"\1 one"),
        (r"\bno one\b", "nobody"),
        (r"\bc(?:an|na?)(?: ?[ ;'\"] ?t\b| ?'(?!\w)|;)", "can't"),
        (r"\b(on m[yt]|in my|om my|on me) (?:wa[ytu]|wy|wya|eay|qay|wsy|wayy)\b", "on my way"),
        (r"\b(?:[eio]n) (?:route|rout|rte|root)\b(?! \d{1,3}\b(?! ?(?:min|h)))", "enroute"),
        (r"\beat(?= \d)", "eta"),
        (r"(?<=\d)o{1,2}\b", lambda match: "0" * len(match[0])),
        (
            r"(?<!am )(?<!m )(?<!is )\bill(?= (?!and|with|so|to|this|right|since|sorry|can)[a-z])",
            "i'll",
        ),
        (r"\b(?:(?<=\d)|(?<=\d ))o ?'? ?clock", "oclock"),
        (r"(?<!\w)(?::-?[()DP/]|;-?\))(?!\w)", " , "),
    )
)
_MARKS = (
    {"&": "and", "+": "+", "@": "at", "~": "about", "!": ".", '"': "", "'": "", "[": "(", "]": ")", "\\": "/"}
    | dict.fromkeys("\u2705\u2714\u2611\U0001f64b", "_tick")
    | dict.fromkeys("\u274c\u2716\u274e\u26d4\U0001f6ab\U0001f44e\U0001f645", "_cross")
    | dict.fromkeys("\U0001f44d\U0001f44c", "_thumb")
    | {"\U0001f937": "_shrug"}
)
_SMALL = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen"""
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBERS = (
    {word: value for value, word in enumerate(_SMALL.split())}
    | {word: value * 10 for value, word in enumerate(_TENS.split(), 2)}
    | {"fourty": 40, "ninty": 90}
)
_BEFORE_A_TIME = words("eta etd at by from until after before between about available free")
UNITS = words("minutes hours am pm m h oclock ish away")
_BEFORE_PRONOUN_ONE = words("this that next the some any every which another last good tough")


def tokenize(lines: Sequence[str], team: Vocabulary | None = None) -> list[Token]:
    text = "\n".join(lines)
    for pattern, meaning in _REWRITES:
        text = pattern.sub(meaning, text)
    return _rewritten(_with_numerals(list(_lex(text))), team)


def _rewritten(tokens: list[Token], team: Vocabulary | None) -> list[Token]:
    """The tokens with each listed phrase replaced by what it means, the team's own phrases first."""
    for listed in (*([_team_book(team)] if team else []), book("spelling")):
        done: list[Token] = []
        for meaning, start, end in listed.explain([token.word for token in tokens]):
            if meaning and not _is_a_time(tokens, start, end):
                first, *rest = meaning.split()
                done += [Token(first, typed(tokens[start:end])), *(Token(word, "") for word in rest)]
            else:
                done += tokens[start:end]
        tokens = done
    return tokens


def _is_a_time(tokens: Sequence[Token], start: int, end: int) -> bool:
    """Whether what looks like a ten-code or a vehicle's number is a time: "free 10-8", "eta 12"."""
    opens = tokens[start].word.isdecimal() and word_at(tokens, start - 1) in _BEFORE_A_TIME
    return opens or (tokens[end - 1].word.isdecimal() and word_at(tokens, end) in UNITS)


@lru_cache(maxsize=4)
def _team_book(team: Vocabulary) -> Phrasebook:
    def spelled(text: str) -> list[str]:
        return [
            t.word for t in _with_numerals(list(_lex(text))) if t.word[0].isalnum() or t.word in ("#", "'s")
        ]

    phrases: dict[str, list[str]] = {}
    for meaning, entry in (
        *(("base", entry) for entry in team.base),
        *((VEHICLE, entry) for entry in team.vehicles),
        *((HARMLESS, entry) for entry in team.harmless),
        *((" ".join(t.word for t in tokenize([meaning])), entry) for entry, meaning in team.means.items()),
    ):
        said = [NUMBER if word == "#" else word for word in spelled(entry)]
        # "SAR-40", "SAR 40" and "sar40" are one name, and so are "the barn" and "barn".
        phrases.setdefault(meaning, []).append(" [-] ".join(said[said[:1] == ["the"] and len(said) > 1 :]))
    return Phrasebook(phrases)


def _lex(text: str) -> Iterator[Token]:
    for match in _LEXER.finditer(text):
        raw, kind = match[0], match.lastgroup
        if kind == "word":
            first, *rest = respell(raw.lower())
            yield Token(first, raw)
            yield from (Token(word, "") for word in rest)
        elif kind == "number":
            # Nothing longer is a time or a count, and int() refuses very long digits.
            yield Token(raw if raw.isascii() and len(raw) <= 10 else "_figure", raw)
        elif kind == "stop":
            yield Token({"\n": "\n", "-": "--"}.get(raw.strip(" ")[0], ";"), raw)
        elif kind == "mark":
            # A picture parts two thoughts as a comma does.
            if word := _MARKS.get(raw, "," if unicodedata.category(raw)[0] in "SC" and raw > "~" else raw):
                yield Token(word, raw)
        elif kind != "skip":
            yield Token(f"_{kind}", raw)


def _with_numerals(tokens: list[Token]) -> list[Token]:
    """Number words as digits: "forty five" is 45, and "oh six hundred" is 0600."""
    done: list[Token] = []
    for token in tokens:
        last = done[-1] if done else Token("", "")
        spelled = int(last.word) if last.word.isdecimal() and not last.raw.isdecimal() else None
        value = _NUMBERS.get(token.word)
        if token.word == "hundred" and last.word.isdecimal() and len(last.word) < 3:
            done[-1] = Token(f"{last.word}00", last.raw)
        elif value is None or (value == 1 and last.word in _BEFORE_PRONOUN_ONE):
            done.append(token)
        elif 0 < value < 10 and spelled and spelled in range(20, 100, 10):
            done[-1] = Token(str(spelled + value), last.raw)
        elif value < 10 and spelled is not None and last.word[0] == "0" and 1 < len(last.word) < 4:
            done[-1] = Token(f"{last.word}{value}", last.raw)
        elif value < 10 and (spelled == 0 or last.word in ("oh", "o")):
            done[-1] = Token(f"0{value}", last.raw)
        else:
            done.append(Token(str(value), token.raw))
    return done


def word_at(tokens: Sequence[Token], at: int) -> str:
    return tokens[at].word if 0 <= at < len(tokens) else ""


def typed(tokens: Sequence[Token]) -> str:
    return " ".join(token.raw for token in tokens if token.raw).replace(" - ", "-")


def joined(tokens: Sequence[Token], start: int, end: int) -> str:
    return " ".join(token.word for token in tokens[start:end])


def phrase(pattern: str) -> re.Pattern[str]:
    """A pattern of whole words, for standard words joined by spaces. Its line breaks are ignored."""
    unwrapped = re.sub(r"\n\s*", "", pattern)
    return re.compile(rf"(?<!\S)(?:{unwrapped})(?!\S)")
