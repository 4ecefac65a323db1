"""Writes out a member's shorthand: one-letter answers, and the numbers of vehicles and members."""

from bot.language.phrasebook import book, entries, vocabulary
from bot.language.spelling import words
from bot.language.tokens import UNITS, VEHICLE, Token, typed, word_at

_LETTERS = {"y": "yes", "n": "no", "m": "maybe"}
# The answers of the SARCALL system: available, limited, not available.
_SARCALL = _LETTERS | {"a": "yes", "l": "available"}
# Before any other word a letter is no answer: "N side of the ridge".
_AFTER_A_LETTER = words(
    """eta etd sorry leaving on en i can not will after until from in at by about available responding coming
    out working work sick away busy maybe if but be free tomorrow tonight thanks checking depends need have
    for heading there should must good see arriving departing riding bringing"""
)
_PAUSES = ("", "-", ":", ",", "--", ".", "/", "\n")
# What follows a member's own number at the start of a reply: "417 responding".
_AFTER_A_UNIT = words(
    f"""responding en on available not is can will y n yes no revised eta in standing decline held running
    arrived cancelling and making heading going leaving {VEHICLE}"""
)
_AFTER_A_FIRST_TIME = UNITS | words(
    """at by to or until through from out for if works onward onwards departure arrival arriving departing
    leave today tonight tomorrow probably maybe possibly hopefully should latest earliest max tops
    sharp local more miles mi of there here late behind early then ok yeah sorry is at z"""
)
# In minutes: "90 out" is a distance, and "867 out" is a member who is not coming.
_LONGEST_DRIVE = 180
_FLEET = frozenset("/".join(entries(vocabulary("answers")["lists"]["fleet"])).split("/"))


def decoded(tokens: list[Token]) -> list[Token]:
    """The tokens with one-letter answers, such as "Y" and "SAR A45", written out as words."""
    at = next((at for at in range(len(tokens)) if _is_a_letter(tokens, at)), None)
    if at is None:
        return tokens
    letter, following, rest = word_at(tokens, at), word_at(tokens, at + 1), tokens[at + 1 :]
    sar = next((back for back in (at - 1, at - 2) if word_at(tokens, back) == "sar"), at)
    if (following, word_at(tokens, at + 2) in _SARCALL) == ("sar", True):
        # Two codes at once are no answer.
        return []
    meaning = Token(_SARCALL[letter], typed(tokens[sar : at + 1]))
    minutes = following.isdecimal() and len(following) < 4 and following[0] != "0"
    if minutes and letter in "al" and word_at(tokens, at + 2) not in ("am", "pm", "hours", "-"):
        unit = [] if word_at(tokens, at + 2) == "minutes" else [Token("minutes", ""), Token(",", "")]
        said = [meaning, Token(",", ""), Token("eta", ""), rest[0], *unit, *rest[1:]]
    elif letter != "l":
        said = [meaning, Token(",", ""), *rest]
    elif not any(token.word[0].isdecimal() or token.word in ("noon", "midnight") for token in rest):
        said = [meaning._replace(word="maybe"), Token(",", ""), *rest]
    else:
        said = [meaning, Token("from" if following[0].isdecimal() else ",", ""), *rest]
    return [*tokens[:sar], *said]


def _is_a_letter(tokens: list[Token], at: int) -> bool:
    letter, before, following = tokens[at].word, word_at(tokens, at - 1), word_at(tokens, at + 1)
    if letter not in _SARCALL or ("/" in (following, before) and word_at(tokens, at + 2) in _LETTERS):
        return False
    if "sar" in (before, word_at(tokens, at - 2) if before in _PAUSES else ""):
        return True
    if letter == "a":
        return not at and following.isdecimal() and word_at(tokens, at + 2) in ("", ".", "minutes")
    # After a name or a number: "Dana Y 30", "251 N".
    signed = (
        at < 3
        and tokens[at].raw.isupper()
        and not any(book("answers").opens_with(t.word) for t in tokens[:at])
    )
    placed = (
        not at
        or signed
        or (before in ("\n", ",", ".", "/", "to") and tokens[at].raw.isupper() and following != "or")
    )
    placed = placed and not (before == "/" and word_at(tokens, at - 2) in _LETTERS)
    placed = (placed and before not in _LETTERS and not before.isdecimal()) or (
        signed and before.isdecimal() and len(before) > 1
    )
    # "Carla M. available" has an initial.
    initial = signed and following == "." and word_at(tokens, at + 2) in ("available", "responding", "en")
    return (
        letter != "l" and placed and not initial and (not following.isalpha() or following in _AFTER_A_LETTER)
    )


def with_labels(tokens: list[Token]) -> list[Token]:
    """The tokens with each name and its number made one, so that "SAR 40" and "exit 12" are no times."""
    done: list[Token] = []
    shouted = len(tokens) > 3 and not any(token.raw != token.raw.upper() for token in tokens)
    at = 0
    while at < len(tokens):
        word, end = tokens[at].word, at + 1 + (word_at(tokens, at + 1) in ("-", "#"))
        number, following = word_at(tokens, end), word_at(tokens, end + 1)
        short = number.isdecimal() and len(number) < 4 and following not in UNITS and number[0] != "0"
        ranged = following in ("-", "to", "or") and word_at(tokens, end + 3) in UNITS
        named = (
            word.isalpha()
            and not book("answers").opens_with(word)
            and tokens[at].raw[:1].isupper()
            and not shouted
        )
        if short and not ranged and (word in _FLEET or named) and not _is_spoken(tokens, end):
            label = VEHICLE if word in _FLEET else "_label"
        elif word == "#" and word_at(tokens, at + 1).isdecimal():
            label, end = "_label", at + 1
        elif _is_a_unit(tokens, at, done):
            label, end = "_unit", at
        else:
            label, end = word, at
        done.append(tokens[at] if label == word else Token(label, typed(tokens[at : end + 1])))
        at = end + 1
    return done


def _is_spoken(tokens: list[Token], at: int) -> bool:
    return not tokens[at].raw.isdecimal() and word_at(tokens, at + 1).isdecimal()


def _is_a_unit(tokens: list[Token], at: int, before: list[Token]) -> bool:
    word, raw = tokens[at]
    leads = not at or [token.word for token in before] == ["_unit", "and"]
    if not (leads and raw.isdecimal() and word[0] != "0" and len(word) > 1):
        return False
    following = word_at(tokens, at + 1 + (word_at(tokens, at + 1) in (",", "both", "--", "-")))
    if (
        following in ("eta", "not", VEHICLE)
        and len(word) == 4
        and (following == "not") == word_at(tokens, at + 2)[:1].isdecimal()
    ):
        return False
    # Three digits before other words are a member's number, and so are two that are no round minutes.
    odd = len(word) == 3 or (len(word) == 2 and int(word) % 5 and int(word) > 12)
    apart = word_at(tokens, at + 1).isalpha() and word_at(tokens, at + 2) != "base"
    no_drive = following == "out" and int(word) > _LONGEST_DRIVE
    if (
        odd
        and apart
        and (following not in _AFTER_A_FIRST_TIME or word_at(tokens, at + 2) == "of" or no_drive)
    ):
        return True
    return following in _AFTER_A_UNIT and (following != "on" or word_at(tokens, at + 2) != "base")
