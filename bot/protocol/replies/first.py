"""The plainest forms of each kind of reply."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from bot.protocol.conference import Training
from bot.protocol.replies.reading import MAX_LENGTH, Change, GroupReading, MemberReading, Status, Times

_TIME = r"(\d{1,2}:\d\d|\d{1,4})\s*(am|pm|h|hrs?|hours?|m|mins?|minutes?|d|days?)?\b"
_CUE = r"(eta|etd|leaving|departing|after|from|until|till?|by|at|in)?\s*(in |at )?"
_FIELDS = dict.fromkeys(("etd", "leaving", "departing", "after", "from"), "start")
_FIELDS |= dict.fromkeys(("until", "til", "till"), "until") | {"eta": "eta"}


def _when(digits: str, unit: str, now: datetime, clock: bool) -> datetime | None:
    plain = digits.replace(":", "")
    if len(plain) < 3 and unit not in ("am", "pm") and (unit or not clock):
        minutes = int(plain) * {"h": 60, "d": 1440}.get(unit[:1], 1)
        return (now.astimezone(UTC) + timedelta(minutes=minutes)).astimezone(now.tzinfo)
    hour, minute = (int(plain), 0) if len(plain) < 3 else divmod(int(plain), 100)
    if hour > 23 or minute > 59:
        return None
    hours = [hour] if hour > 12 or len(digits) == 4 == len(plain) else [hour % 12, hour % 12 + 12]
    hours = {"am": [hour % 12], "pm": [hour % 12 + 12]}.get(unit, hours)
    times = [now.replace(hour=h, minute=minute, second=0) + timedelta(d) for d in (0, 1) for h in hours]
    return min(time for time in times if time > now)


def read_times(text: str, now: datetime, bare: str = "eta") -> Times:
    text = text.lower()[:MAX_LENGTH]
    if late := re.search(r"(\d{1,3}) ?(?:min\w* )?late", text):
        return Times(delay=timedelta(minutes=int(late[1])))
    found = {}
    for cue, link, digits, unit in re.findall(rf"\b{_CUE}\b{_TIME}", text):
        clock = "at" in link or cue in ("by", "at", "after", "from", "until", "til", "till")
        found[_FIELDS.get(cue, bare)] = _when(digits, unit, now, clock)
    return Times(found.get("eta"), found.get("start"), found.get("until"))


def read_moment(text: str, now: datetime) -> datetime | None:
    match = re.fullmatch(_TIME, text.strip().lower())
    return _when(match[1], match[2] or "", now, True) if match else None


def read_member(text: str, now: datetime) -> MemberReading:
    low = text.lower().strip()
    if re.match(r"liked|loved|emphasized|reacted|auto.?reply", low):
        return MemberReading(Status.UNCLEAR, automatic=True)
    if len(text) > MAX_LENGTH or "?" in low:
        return MemberReading(Status.UNCLEAR)
    times = read_times(text, now)
    moving = bool(re.search(r"omw|on my way|en ?route|rolling|leaving now", low))
    if re.search(r"^m$|maybe|not sure|might", low):
        return MemberReading(Status.MAYBE, times)
    if not moving and re.search(r"^n$|\bno\b|\bnot\b|can.?t|unavail", low):
        return MemberReading(Status.NO)
    if moving or re.search(r"^y\b|\byes\b|avail|responding|eta|can go|leaving|late|i.?m in", low):
        return MemberReading(Status.YES, times, moving)
    return MemberReading(Status.UNCLEAR)


def read_group(text: str, now: datetime, training: Sequence[Training] | None = None) -> GroupReading:
    codes = "|".join(re.escape(level.code) for level in training or ())
    pattern = re.compile(rf"\b(\d\d?) ?({codes})s?\b", re.IGNORECASE)
    counts = {code.upper(): int(n) for n, code in pattern.findall(text) if code and int(n)}
    if not counts:
        return GroupReading({} if re.search("nobody|no one", text.lower()) else None)
    change = Change.CORRECT if "correction" in text.lower() else Change.REPLACE
    return GroupReading(counts, times=read_times(pattern.sub("", text), now), change=change)
