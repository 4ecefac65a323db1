"""The pager grammar, v-w-x-y-z: read leniently, written strictly."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from bot.model.codes import CODES, is_group_code, is_pin
from bot.model.phrases import excerpt
from bot.model.refusal import Refused

EXAMPLE = "098-554-804-555-0134"
# The lengths of the fields that a callback number may be split into.
_PHONE_SHAPES = ((1, 3, 3, 4), (3, 3, 4), (3, 7), (6, 4), (10,), (11,))


@dataclass(frozen=True)
class PagerPage:
    incident: int | None = None
    group: str | None = None
    code: str | None = None
    pins: tuple[str, ...] = ()
    phone: str | None = None
    sender: str | None = None


def read_page(text: str, group_pins: Collection[str]) -> PagerPage:
    """Read a page in pager syntax. Raises Refused, naming the field that is wrong."""
    fields = _fields(text)
    incident = None
    if len(fields[0]) == 1 and len(fields) > 1:
        incident = int(fields.pop(0))
        if incident == 0:
            raise Refused("The incident digit (v) must be 1 to 9, not 0.")
    head, phone, tail = _around_phone(fields)
    if not head:
        raise Refused(
            "The code (x) is missing, or the callback number (y) lacks its area code."
            f" Write it like {EXAMPLE}."
        )
    # With no number between them, a PIN after a code can only be the sender's.
    if phone is None and len(head) > 1 and not is_pin(head[-2]):
        tail = [head.pop()]
    group = head.pop(0) if len(head) == 2 and head[0] in group_pins and head[1] not in group_pins else None
    code, pins = _code_or_pins(head)
    if len(tail) > 1:
        raise Refused(f"Only the sender's PIN (z) may follow the callback number, not {'-'.join(tail)}.")
    if tail and not is_pin(tail[0]):
        raise Refused(f"The sender's PIN (z) must be 001 to 099, not {tail[0]}.")
    return PagerPage(incident, group, code, pins, phone, tail[0] if tail else None)


def write_page(page: PagerPage) -> str:
    """Write a page in strict syntax, with only the fields that its code takes."""
    allowed = CODES[page.code].fields if page.code in CODES else "yz"
    phone = page.phone
    fields = [
        page.incident if "v" in allowed else None,
        page.group,
        page.code,
        *page.pins,
        f"{phone[:3]}-{phone[3:6]}-{phone[6:]}" if phone and "y" in allowed else None,
        page.sender if "z" in allowed and (phone or page.code) else None,
    ]
    return "-".join(str(field) for field in fields if field)


def _fields(text: str) -> list[str]:
    fields = [field for field in re.split(r"[-*\s().\u2010-\u2015]+", text) if field]
    if not fields:
        raise Refused(f"The page is empty. It needs at least a code or PIN (x), like {EXAMPLE}.")
    for field in fields:
        if not (field.isascii() and field.isdigit()):
            raise Refused(
                f"'{excerpt(field, 20)}' is not digits. A page is digits and dashes, like {EXAMPLE}."
            )
    return fields


def _around_phone(fields: list[str]) -> tuple[list[str], str | None, list[str]]:
    for start in range(len(fields)):
        for shape in _PHONE_SHAPES:
            part = fields[start : start + len(shape)]
            digits = "".join(part)
            if tuple(map(len, part)) == shape and (len(digits) == 10 or digits[0] == "1"):
                head = _three_digit(fields[:start], last_may_be_phone=False)
                return head, digits[-10:], fields[start + len(shape) :]
    return _three_digit(fields, last_may_be_phone=True), None, []


def _three_digit(fields: list[str], *, last_may_be_phone: bool) -> list[str]:
    for position, field in enumerate(fields):
        if len(field) == 3:
            continue
        if position and last_may_be_phone and (len(field) > 3 or position > 1):
            raise Refused(
                f"The callback number (y) must have ten digits, area code included; see {excerpt(field, 20)}."
            )
        if position == 0 and len(field) == 2 and len(fields) > 1:
            raise Refused(
                f"The incident digit (v) has one digit, and a code or PIN (x) has three, not {field}."
            )
        raise Refused(f"A code or PIN (x) has three digits, not {excerpt(field, 20)}.")
    return fields


def _code_or_pins(head: list[str]) -> tuple[str | None, tuple[str, ...]]:
    if all(is_pin(field) for field in head):
        return None, tuple(head)
    if len(head) > 2 and not is_pin(head[-2]):
        raise Refused(
            "A page has one code (x), and its callback number (y) has ten digits:"
            f" {excerpt('-'.join(head), 40)} does not fit."
        )
    if len(head) == 2 and is_pin(head[0]):
        raise Refused(
            f"The group PIN (w) {head[0]} is no group's. Only a group's PIN may come before a code."
        )
    if len(head) > 1:
        raise Refused(f"A page has one code (x), or a list of PINs, not {excerpt('-'.join(head), 40)}.")
    if head[0] not in CODES and not is_group_code(head[0]):
        raise Refused(
            f"The code (x) {head[0]} is not a conference code, a group code (600-799) or a PIN (001-099)."
        )
    return head[0], ()
