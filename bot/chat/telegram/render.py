"""Messages as Telegram shows them. Formatting is by entity, so nobody's words are ever read as markup."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bot.model.messages import Button, Message
from bot.model.phrases import lines
from bot.paging.buttons import is_sos, verb_of
from bot.paging.plain import chat_text

MAX_LENGTH = 4096
# Beyond these a reply would crowd out the group's own talk, and a headline is no longer a headline.
_SHORT_REPLY, _SHORT_LINES, _HEADLINE = 500, 6, 200
# About what fits across a phone without Telegram cutting the labels.
_ROW_WIDTH, _ROW_BUTTONS = 30, 3
_SHORTENED = "\n... Send /board for the rest."


@dataclass(frozen=True)
class Post:
    text: str
    # The offset and length of each headline.
    bold: tuple[tuple[int, int], ...] = ()
    buttons: tuple[Button, ...] = ()
    quiet: bool = False


def length(text: str) -> int:
    """The length as Telegram counts it: in UTF-16, where an emoji is two."""
    return len(text.encode("utf-16-le")) // 2


def whole(messages: Sequence[Message], *, typed: bool = True) -> Post:
    """Join messages into one post. `typed` adds how to answer in words, since a press can be lost."""
    text, bold = "", []
    for message in messages:
        untaught = typed and message.buttons and "reply" not in message.text.lower()
        words = lines(chat_text(message), message.reply if untaught else "").strip()
        text += "\n\n" if text else ""
        headline, more, _ = words.partition("\n")
        if more and len(headline) <= _HEADLINE:
            bold.append((length(text), length(headline)))
        text += words
    return Post(text, tuple(bold), tuple(dict.fromkeys(b for m in messages for b in m.buttons)))


def split(post: Post) -> list[Post]:
    """Cut a post to Telegram's length, with the headline in the first part and buttons on the last."""
    texts, rest = [], post.text
    while length(rest) > MAX_LENGTH:
        cut = _break(rest, MAX_LENGTH)
        texts.append(rest[:cut].rstrip())
        rest = rest[cut:].lstrip()
    parts = [Post(text) for text in (*texts, rest)]
    parts[0] = replace(parts[0], bold=post.bold)
    parts[-1] = replace(parts[-1], buttons=post.buttons)
    return parts


def board(messages: Sequence[Message]) -> Post:
    """Render a live board as one silent post, shortened if need be so that it can be edited."""
    post = replace(whole(messages, typed=False), quiet=True)
    if length(post.text) <= MAX_LENGTH:
        return post
    return replace(post, text=post.text[: _break(post.text, MAX_LENGTH - len(_SHORTENED))] + _SHORTENED)


def _break(text: str, room: int) -> int:
    head = text.encode("utf-16-le")[: room * 2].decode("utf-16-le", errors="ignore")
    breaks = (head.rfind(gap, len(head) // 2) for gap in "\n ")
    return next((at for at in breaks if at > 0), len(head))


def button_rows(buttons: Sequence[Button]) -> list[list[Button]]:
    rows: list[list[Button]] = []
    for button in buttons:
        row = [*rows[-1], button] if rows else []
        # SOS has a row to itself, so that a thumb aiming at its neighbour misses it.
        if any(map(is_sos, row)):
            rows.append([button])
        # The buttons of a row are all as wide as each other.
        elif 0 < len(row) <= _ROW_BUTTONS and len(row) * max(len(b.label) for b in row) <= _ROW_WIDTH:
            rows[-1] = row
        else:
            rows.append([button])
    return rows


def for_asker_alone(messages: Sequence[Message]) -> bool:
    """Whether a reply must stay out of the group that it was asked in."""
    text = whole(messages, typed=False).text
    long = len(text) > _SHORT_REPLY or text.count("\n") >= _SHORT_LINES
    return long or _has_link(text) or any(m.private or any(map(_personal, m.buttons)) for m in messages)


def pointer(messages: Sequence[Message], bot_name: str) -> Post:
    """The group reply to someone whom the bot cannot write to: the headline, and how to press Start."""
    headline = messages[0].text.partition("\n")[0]
    shown = "" if _has_link(headline) or len(headline) > _SHORT_REPLY else headline
    where = f"@{bot_name}" if bot_name else "my chat"
    return Post(
        lines(shown, f"I cannot write to you privately. Open {where}, press Start and carry on there.")
    )


def _has_link(text: str) -> bool:
    # Enrolment and board links are keys.
    return "://" in text or "t.me/" in text


def _personal(button: Button) -> bool:
    return button.opens_form or verb_of(button) in ("pick", "answer")
