"""Messages as Block Kit, within Slack's limits."""

import itertools
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from bot.chat.slack.markup import escape, has_style_marks, linked
from bot.model.messages import Button, Message
from bot.model.phrases import excerpt, lines
from bot.paging.buttons import is_sos
from bot.paging.plain import chat_text

Json = dict[str, Any]

MAX_SECTION = 3000
MAX_BLOCKS = 50
MAX_BUTTONS = 25
MAX_LABEL = 75
# An edit fails above 4,000.
MAX_NOTIFICATION_BYTES = 3900
# Undocumented: blocks are refused at about 13,000 characters in all.
MAX_POST = 10_000
# Leaves room in a section for entities and links.
PIECE = 2500
LONGEST_HEADLINE = 160
# The start of the action id of a button that opens a form.
OPENS_FORM = "form"


@dataclass
class Post:
    """One Slack message."""

    blocks: list[Json] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)

    @property
    def text(self) -> str:
        return escape("\n\n".join(self.words))

    @property
    def notification(self) -> str:
        """The top-level text, which is all that a locked phone shows."""
        encoded = (self.text or "Choose one.").encode()
        if len(encoded) <= MAX_NOTIFICATION_BYTES:
            return encoded.decode()
        return encoded[:MAX_NOTIFICATION_BYTES].decode(errors="ignore") + "..."

    @property
    def without_blocks(self) -> str:
        typed = (escape(f"{button.label}: /callout {button.command}") for button in self.buttons)
        return lines(self.text, *typed)

    def has_room_for(self, block: Json) -> bool:
        blocks = [*self.blocks, block]
        return len(blocks) <= MAX_BLOCKS and len(json.dumps(blocks, ensure_ascii=False)) <= MAX_POST


def render(messages: Sequence[Message]) -> list[Post]:
    """Lay messages out as one post, or as several if they exceed Slack's limits."""
    posts = [Post()]
    for block, words, buttons in _blocks(messages):
        if posts[-1].blocks and not posts[-1].has_room_for(block):
            posts.append(Post())
        posts[-1].blocks.append(block)
        posts[-1].words += [words] if words else []
        posts[-1].buttons += buttons
    return posts


def plain(text: str, limit: int | None = None) -> Json:
    return {"type": "plain_text", "text": excerpt(text, limit) if limit else text, "emoji": False}


def _blocks(messages: Sequence[Message]) -> Iterator[tuple[Json, str, Sequence[Button]]]:
    serial = itertools.count()
    for position, message in enumerate(messages):
        if position:
            yield {"type": "divider"}, "", ()
        for number, piece in enumerate(_pieces(chat_text(message))):
            # Without `expand`, Slack folds all but the first few lines behind "see more".
            yield {"type": "section", "text": _text(piece, headed=number == 0), "expand": True}, piece, ()
        for start in range(0, len(message.buttons), MAX_BUTTONS):
            row = message.buttons[start : start + MAX_BUTTONS]
            yield {"type": "actions", "elements": [_button(button, next(serial)) for button in row]}, "", row


def _pieces(text: str) -> Iterator[str]:
    """Split text to fit sections: between lines where possible, else between words."""
    text = text.strip()
    while len(text) > PIECE:
        ends = (text.rfind(gap, PIECE // 2, PIECE) for gap in "\n ")
        cut = next((end for end in ends if end > 0), PIECE)
        yield text[:cut]
        text = text[cut:].lstrip()
    if text:
        yield text


def _text(piece: str, *, headed: bool) -> Json:
    if has_style_marks(piece):
        return plain(piece)
    headline, newline, rest = piece.partition("\n")
    bold = headed and rest and len(headline) <= LONGEST_HEADLINE and "*" not in headline
    marked = f"*{linked(headline.rstrip())}*{newline}{linked(rest)}" if bold else linked(piece)
    # Without `verbatim`, Slack makes a live mention of a plain "@channel".
    return (
        {"type": "mrkdwn", "text": marked, "verbatim": True} if len(marked) <= MAX_SECTION else plain(piece)
    )


def _button(button: Button, serial: int) -> Json:
    return {
        "type": "button",
        "text": plain(button.label, MAX_LABEL),
        "action_id": f"{OPENS_FORM if button.opens_form else 'say'}-{serial}",
        "value": button.command,
    } | ({"style": "danger"} if is_sos(button) else {})
