"""Loads the labelled replies and compares readings with them. All are invented and model-labelled."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from bot.language import read_group, read_member, read_news, read_times
from bot.language.queries import About, Names, read_query
from bot.model.conference import Training
from bot.model.incident import Place
from bot.model.readings import Move, Times
from bot.model.writer import Writer

Case = dict[str, Any]

ZONE = ZoneInfo("America/New_York")
# A Saturday.
NOW = datetime(2026, 3, 14, 17, 20, tzinfo=ZONE)
NAMES = frozenset(("otis", "kira", "tess", "wade", "noor", "farid", "celia", "petra", "quinn"))
_STAYS = {Place.READY: Move.NOT_LEFT, Place.ONSCENE: Move.ARRIVED, Place.HOMEWARD: Move.HOMEWARD}


def load(name: str) -> list[Case]:
    lines = (Path(__file__).parent / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def at(hour: int, minute: int = 0, day: int = 14) -> datetime:
    return NOW.replace(day=day, hour=hour, minute=minute)


def now_of(case: Case) -> datetime:
    return datetime.fromisoformat(case["now"]).astimezone(ZONE) if "now" in case else NOW


def expected(case: Case) -> list[object]:
    """The answer (a status or counts), then the names, then the three times."""
    group = "counts" in case
    stamps = [case.get(key) for key in ("etd" if group else "from", "eta", "until")]
    times = [stamp and datetime.fromisoformat(stamp).astimezone(UTC) for stamp in stamps]
    return [case["counts" if group else "status"], case.get("names", []), *times]


def actual(case: Case, training: Sequence[Training]) -> list[object]:
    answer: object
    if "counts" in case:
        report = read_group(case["text"], now_of(case), training)
        answer, names, times = report.counts, report.names, Times() if report.times_only else report.times
    else:
        reading = read_member(case["text"], now_of(case))
        answer, names, times = reading.status.value, (), reading.times
    moments = (times.start, times.eta, times.until)
    return [answer, list(names), *(moment and moment.astimezone(UTC) for moment in moments)]


def outcome(case: Case, training: Sequence[Training]) -> str:
    """How a case is read: "exact", "wrong", "wrong time", or else "asked"."""
    if "place" in case:
        return _outcome_in_context(case)
    read, label = actual(case, training), expected(case)
    if read == label:
        return "exact"
    if is_harmful(case, training):
        return "wrong"
    times = zip(read[2:], label[2:], strict=True)
    return (
        "wrong time"
        if read[0] == label[0] and any(one not in (None, other) for one, other in times)
        else "asked"
    )


def _outcome_in_context(case: Case) -> str:
    """For a report of travel (`move`), a question (`asks`), or a look-alike that is neither."""
    text, place = case["text"], Place(case["place"])
    if "asks" in case:
        query = read_query(text, Names(frozenset(), frozenset(), NAMES.__contains__))
        about = ["command" if one in (About.CALL, About.GDO) else one for one in query.about]
        return "exact" if case["asks"] in about else "wrong" if query.whole and about else "asked"
    writer = Writer(others=NAMES, place=place, ordered_home=case.get("turned", False))
    news = read_news(text, now_of(case), writer)
    # To say again where one is checks in, and so does an "ok". To turn around answers the order to.
    stays = {Move.CHECK_IN, Move.ACK, Move.HOMEWARD if writer.ordered_home else _STAYS.get(place)}
    if not news.sure:
        return "exact" if case["move"] is None else "asked"
    if news.move != case["move"] and not (news.move in stays and case["move"] in (*stays, None)):
        return "wrong"
    eta = read_times(text, now_of(case), writer=writer).eta
    if "eta" not in case or eta == datetime.fromisoformat(case["eta"]):
        return "exact"
    return "wrong time" if eta else "asked"


def is_harmful(case: Case, training: Sequence[Training]) -> bool:
    """A wrong yes, no or count is recorded. Any other wrong answer leads to a question."""
    answer = actual(case, training)[0]
    return answer != expected(case)[0] and answer not in (None, "unclear", "maybe")
