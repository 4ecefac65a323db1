"""Reads a member's addresses. A doubtful one is refused, since a wrong one loses a page."""

import contextlib
import re
import unicodedata

from bot.model.pager_address import read_address
from bot.model.phones import read_phone
from bot.model.refusal import Refused
from bot.protocol.roster.spelling import items, quoted, whole_digits

_MOBILE = re.compile(r"\b(cell\w*|mob\w*|iphone|sms|text|c|m)\b", re.IGNORECASE)
_LABEL = re.compile(rf"\(?(?:{_MOBILE.pattern}|\b(home|work|office|tel|phone|h|w)\b)[.:]?\)?", re.IGNORECASE)
_EXTENSION = re.compile(r"(?<=[0-9])[ ,;]{0,3}(x|ext\.?|extension)[ =]?[0-9]{1,6}$", re.IGNORECASE)
_EMAIL = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@(?:[^\W_][\w-]{0,62}\.){1,8}[^\W\d_][\w-]{1,62}")


def read_member_phone(text: str, region: str) -> str:
    """Read a phone number. Of several, take the one marked as a mobile, or else the first."""
    text = unicodedata.normalize("NFKC", text)
    phone = _one_phone(text, region)
    if phone is None:
        parts = items(re.sub(r"/| or ", ";", text))
        phones = [_one_phone(part, region) for part in sorted(parts, key=lambda p: not _MOBILE.search(p))]
        phone = phones[0] if phones and all(phones) else None
    if phone is None:
        raise Refused(
            f"{quoted(text)} is not a phone number. Write it with its area code, like 434-555-0100,"
            " or with + and its country code."
        )
    return phone


def _one_phone(text: str, region: str) -> str | None:
    number = _EXTENSION.sub("", _LABEL.sub("", text).strip(" :-")).removeprefix("'")
    number = whole_digits(number) or number
    # The library would dial letters as a keypad does, and so turn a remark into digits.
    if not re.fullmatch(r"[0-9+(). /-]+", number):
        return None
    phone = read_phone(number, region)
    return None if phone is None or phone.startswith(("+10", "+11")) else phone


def read_email(text: str) -> str:
    """Read an email address. Of several, take the first."""
    bracketed = re.search(r"<([^<>|]+)[^<>]*>", text)
    first = bracketed[1] if bracketed else next(iter(items(text)), "")
    address = first.lower().removeprefix("mailto:")
    if not _EMAIL.fullmatch(address):
        raise Refused(f"{quoted(text)} is not an email address. Write it like name@example.org.")
    return address


def read_slack(text: str) -> str:
    found = re.fullmatch(r"<?@?([UW][A-Z0-9]{1,20})(\|[^>]*)?>?", text, re.IGNORECASE | re.ASCII)
    # A handle such as wade or wade2 has the same shape, but is shorter or has no digit.
    if found and sum((found[1].isupper(), len(found[1]) > 8, not found[1].isalpha())) >= 2:
        return found[1].upper()
    raise Refused(
        f"{quoted(text)} is not a Slack member id, like U0123456789."
        " Use Copy member ID in their profile, or leave it empty."
    )


def read_telegram(text: str) -> str:
    digits = (whole_digits(text) or "").lstrip("0")
    if not 0 < len(digits) <= 16:
        raise Refused(
            f"{quoted(text)} is not a Telegram user id, like 123456789."
            " The bot tells them theirs when they write to it; until then, leave it empty."
        )
    return digits


def read_pager(text: str) -> str:
    with contextlib.suppress(ValueError):
        scheme = read_address(text).scheme
        return scheme + text[len(scheme) :]
    raise Refused(
        f"{quoted(text)} is not a pager address. Write it like snpp://host:port/id or wctp://host/path/id."
        " It may end in ?numeric, or in ?length= and a number from 40 to 1000."
    )
