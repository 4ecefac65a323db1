"""Parts news of someone else into whom it is about and what is said of them."""

from collections.abc import Callable
from typing import NamedTuple

from bot.language.markup import plain
from bot.language.phrasebook import book
from bot.language.tokens import Token, tokenize
from bot.model.writer import Writer

_PAUSES = (",", ".", "--", ":")


class Told(NamedTuple):
    # The words that name members or a group, as typed. Empty if it is only "our team".
    names: list[str]
    team: bool
    # Everything before the news.
    subject: str
    # The news, as its subject might have written it.
    news: str


def split_subject(text: str, writer: Writer, is_a_name: Callable[[str], bool]) -> Told | None:
    """None unless the message opens with a name or a team."""
    tokens = tokenize([plain(text)], writer.vocabulary)
    names: list[str] = []
    team, at = False, 0
    for sense, start, end in book("subjects").explain([token.word for token in tokens]):
        named, token = bool(names) or team, tokens[start]
        if end == start + 1 and token.raw and is_a_name(token.raw.removesuffix("'s")):
            names.append(token.raw.removesuffix("'s"))
        elif sense == "team":
            team = True
        elif not (token.word in (*_PAUSES, "and") or sense == "lead" or (named and sense == "is")):
            break
        at = end
    if not ((names or team) and tokens[at:]):
        return None
    return Told(names, team, _written(tokens[:at]), _written(tokens[at:]))


def _written(tokens: list[Token]) -> str:
    """The tokens as text again. A contraction is written out, so that cutting it off loses no "not"."""
    spelled = (one.word.isalpha() and one.word != one.raw.lower() for one in tokens)
    return " ".join(
        one.word if is_spelled else one.raw for one, is_spelled in zip(tokens, spelled, strict=True)
    )
