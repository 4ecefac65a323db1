"""Slack's text markup: taken off what comes in, and kept out of what goes out."""

import html
import re

from bot.handlers.core.grammar import clean

_TAG = re.compile(r"<([^<>|\s]+)(?:\|([^<>]*))?>")
_ENTITY = re.compile("&(?:amp|lt|gt);")
_WHOLLY_STYLED = re.compile(r"(`{3}|[`*_])((?:(?!\1).)+)\1", re.DOTALL)
# Slack sends emoji by name. These are the ones that people answer with.
_EMOJI = {
    "+1": "👍",
    "thumbsup": "👍",
    "-1": "👎",
    "thumbsdown": "👎",
    "ok_hand": "👌",
    "white_check_mark": "✅",
    "heavy_check_mark": "✅",
    "x": "❌",
}
_NAMED_EMOJI = re.compile(rf":({'|'.join(map(re.escape, _EMOJI))}):(?::skin-tone-\d:)?")
_TAPPABLE = re.compile(
    r"(https?://[^\s<>|]*[^\s<>|.,;:!?)'\"])|((?<![\w.+-])\d{3}-\d{3}-\d{4}(?![\w-]))", re.ASCII
)


def unwrap(text: str) -> str:
    """Strip Slack's markup to leave what was typed. A mention becomes the bare user id."""
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), _TAG.sub(_untag, text))
    text = clean(_NAMED_EMOJI.sub(lambda name: _EMOJI[name[1]], text))
    # A command copied from a manual keeps its code style.
    styled = _WHOLLY_STYLED.fullmatch(text)
    return styled[2].strip() if styled else text


def _untag(tag: re.Match[str]) -> str:
    target, label = tag[1], tag[2] or ""
    if target.startswith("@"):
        return target[1:]
    if target.startswith("#"):
        return f"#{label or target[1:]}"
    if target.startswith("!"):
        return label or f"@{target[1:]}"
    if target.startswith("tel:"):
        # Slack takes coordinates for phone numbers too, and only the label has them as typed.
        return label or target.removeprefix("tel:")
    if not target.startswith("mailto:") and "://" not in target:
        return tag[0]
    target = target.removeprefix("mailto:")
    if label in (target, target.partition("://")[2]):
        return label or target
    return f"{label} ({target})" if label else target


def escape(text: str) -> str:
    return html.escape(text, quote=False)


def has_style_marks(text: str) -> bool:
    """Whether Slack might make part of this bold, italic, struck out or quoted. No escape stops it."""
    return bool(re.search(r"([*_~`]).*\1|```|^>", _TAPPABLE.sub("", text), re.MULTILINE))


def linked(text: str) -> str:
    """Escape text, and make web addresses and phone numbers tappable. A link shows where it leads."""
    parts = _TAPPABLE.split(text)
    marked = escape(parts[0])
    for url, phone, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        marked += (f"<{escape(url)}>" if url else f"<tel:{phone}|{phone}>") + escape(after)
    return marked
