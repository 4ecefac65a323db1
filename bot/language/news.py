"""Reads where someone says that they are. What the words mean turns on where they were."""

from collections.abc import Sequence
from dataclasses import replace

from bot.language.clauses import Clause
from bot.language.frames import Ending, Frame, Who, ending, frame
from bot.language.leftovers import has_a_slip, has_a_stray_negation, strange_words
from bot.language.purposes import BYGONE
from bot.language.senses import STATES, VERBS, Sense, senses
from bot.language.signals import is_under_way
from bot.language.tokens import phrase
from bot.model.incident import OUT, ROAD, Place
from bot.model.readings import Move, News
from bot.model.writer import Writer

# Being wrong about these only tracks someone more closely, or leaves them among people.
_CHEAP = (Move.LEAVING, Move.HOMEWARD, Move.ARRIVED)
_MOST_STRANGE = 3
_ALL_WELL = senses("well nearly late traffic eta passing")
_TRAVEL = senses("moving rolling leaving homeward turning")
_ARRIVALS = senses("arrived here home")
# What may stand before an arrival. After anything else it is only a place: "left my pack at base".
_LEADS = (
    _ARRIVALS | senses("self unit courtesy ack yes well turning harmless regret retraction time") | {None}
)
_ONLY_ACK = senses("ack courtesy also regret saying promise relief self unit")
_LEAVING_BASE = _TRAVEL | _ONLY_ACK | senses("self remark name harmless time eta")
_ONWARD = STATES - senses("available arrived") | VERBS | senses("later eta not_left")
_AGAINST = senses("decline maybe deciding joke")
_PLAIN_HERE = phrase(
    r"(?:(?:yes|yeah|ok) )?(?:(?:i am|we are|(?:all )?\d of us are) )?"
    r"(?:(?:finally|already|just|all|both) )?here(?: now| finally| already)?(?: (?:and|with|sorry|lol)\b.*)?"
)
# What follows is where someone else is bound.
_DROPS = phrase(r"(?:drop|dropping)(?: (?!and|then|i|now)\w+){1,4}$")
_ONLY_BACK = phrase("(?:(?:am|got|made it|safely) )?back(?: (?:ok|fine|safe|and sound))*")
_GIVES_A_LIFT = phrase(r"(?:taking|driving|bringing|running|giving)(?: \w+){1,4}$")


def read_news(clauses: Sequence[Clause], writer: Writer, *, routine: bool) -> News:
    """`routine` says that every word of the message is accounted for."""
    told = [clause for clause in clauses if not (clause.asks or clause.queried or clause.conditional)]
    claims = [
        (news, clause)
        for clause in told
        for index in range(len(clause.phrases))
        if (news := _claim(clause, index, writer))
    ]
    if not claims:
        return _without_a_move(told, writer, routine=routine)
    # A move outranks "all is well", and one that names its end outranks a bare one.
    claims = [claim for claim in claims if claim[0].move is not Move.CHECK_IN] or claims
    claims = [claim for claim in claims if not claim[0].bare] or claims
    news, clause = claims[-1]
    on_the_way_there = {Move.HOME: Move.HOMEWARD, Move.ARRIVED: Move.LEAVING}.get(news.move or Move.ACK)
    agreed = all(other.move in (news.move, on_the_way_there) for other, _ in claims)
    explained = routine or _bears_a_remark(news, clause, clauses, writer)
    against = _is_contradicted(news, told, writer, routine=routine)
    return replace(news, sure=news.sure and agreed and explained and not against)


def _bears_a_remark(news: News, own: Clause, clauses: Sequence[Clause], writer: Writer) -> bool:
    """Whether a move may be recorded although other words must go to a person."""
    if (
        news.move not in _CHEAP
        or has_a_slip(own)
        or len(strange_words(own)) > (0 if news.bare else _MOST_STRANGE)
    ):
        return False
    if news.move is Move.ARRIVED:
        elsewhere = news.bare and own.senses & senses("link tied busy")
        return not elsewhere and not any(clause.opener == "but" for clause in clauses)
    # With no order to obey, someone who turns around may only have missed the road.
    return not news.bare or writer.ordered_home


def _is_contradicted(news: News, told: Sequence[Clause], writer: Writer, *, routine: bool) -> bool:
    found = frozenset().union(*(clause.senses for clause in told))
    if any(one.opener == "except" or (one.opener == "but" and one.sense_at(0) is Sense.NAME) for one in told):
        return news.move is not Move.LEAVING
    if news.move is Move.HOMEWARD:
        return (
            Sense.JOKE in found
            or any(one.text.endswith("am staying") for one in told)
            or any(map(_denies_travel, told))
        )
    if news.move is Move.HOME:
        # It may be only a stop on the way: "home to get my pack".
        outbound = writer.place in (Place.READY, Place.ENROUTE) and not writer.ordered_home
        # "Ok home" may only repeat the order to go there.
        obeys = writer.place is Place.ENROUTE and Sense.ACK in found
        if obeys or found & _ONWARD or (outbound and found & senses("harmless link time")):
            return True
    return bool(found & _AGAINST) or (not routine and any(map(has_a_stray_negation, told)))


def _denies_travel(clause: Clause) -> bool:
    return any(one.sense in _TRAVEL and frame(clause, at).denied for at, one in enumerate(clause.phrases))


def _without_a_move(told: Sequence[Clause], writer: Writer, *, routine: bool) -> News:
    found, place = frozenset().union(*(clause.senses for clause in told)), writer.place
    said = {word for clause in told for word in clause.words}
    if found <= _ONLY_ACK and Sense.PROMISE in found and place is Place.READY and "leave" in said:
        return News(Move.NOT_LEFT, sure=routine)
    # "Copy, standing down" agrees to a turn-around.
    agreeing = _ONLY_ACK | (senses("yes decline") if writer.ordered_home else frozenset())
    if found <= agreeing and Sense.ACK in found and "base" not in said:
        return News(Move.ACK, sure=routine)
    doubt = found & (_AGAINST | senses("no home")) or (Sense.NOT in found and Sense.TIME not in found)
    doubt = doubt or any(Sense.NOT in one.senses and "by" in one.words for one in told)
    # "At 211" is a road.
    timed = any(not (t.bare and t.length and "at" in one.words) for one in told for t in one.times.values())
    on_the_way = timed or (routine and found & senses("harmless promise coming"))
    return News(Move.CHECK_IN, sure=routine) if on_the_way and place in ROAD and not doubt else News()


def _claim(clause: Clause, index: int, writer: Writer) -> News | None:
    """The move that one phrase reports. It is sure if the words beside it leave no choice of meaning."""
    sense, start, _, text = clause.phrases[index]
    if text == "in bed" and writer.place is Place.HOMEWARD:
        sense = Sense.HOME
    if sense not in _ALL_WELL | _TRAVEL | _ARRIVALS | {Sense.NOT_LEFT}:
        return None
    if sense is Sense.HOME and _GIVES_A_LIFT.search(clause.between(0, start)):
        return News(Move.HOMEWARD, sure=not clause.senses & senses("can not later past"), lift=True)
    view, close, place = frame(clause, index), ending(clause, index), writer.place
    if view.who is Who.OTHER or view.denied or view.unreal or view.wished or close is Ending.ELSEWHERE:
        return None
    if sense in _TRAVEL:
        now = is_under_way(clause, index, view) or _is_leaving(clause, index, view, place)
        news = _travelling(clause, index, writer) if now else None
    elif sense in _ARRIVALS:
        news = _arriving(clause, index, view, place, sense)
    elif sense is Sense.NOT_LEFT:
        still_there = place is Place.ONSCENE and "home" not in text
        news = News(Move.CHECK_IN if still_there else Move.NOT_LEFT, sure=place not in ROAD)
    elif sense is Sense.NEARLY and "home" in text and place is Place.ENROUTE:
        news = News(Move.HOMEWARD, sure=writer.ordered_home)
    elif place in OUT:
        news = News(Move.CHECK_IN, sure=True)
    else:
        nearly_there = sense is Sense.NEARLY and "home" not in text and text != "about there"
        news = News(Move.LEAVING, sure=True) if nearly_there and place is Place.READY else None
    # Once its end is named, what follows cannot change where a trip is to.
    closed = close is Ending.CLOSED or (sense is Sense.HOMEWARD and text.endswith("home"))
    return news and replace(news, sure=news.sure and view.own and closed)


def _is_leaving(clause: Clause, index: int, view: Frame, place: Place) -> bool:
    """Whether "leaving with Kira", or a bare "leaving" from base, is about this moment."""
    _, _, end, text = clause.phrases[index]
    alone = place is Place.ONSCENE and end == len(clause.words)
    put_off = any(clause.between(at - 1, at) != "eta" for at in clause.times) or clause.days
    with_riders = clause.between(end, end + 1) == "with" and not put_off
    return text.startswith("leaving") and (alone or with_riders) and not view.modal


def _travelling(clause: Clause, index: int, writer: Writer) -> News:
    sense, start, end, _ = clause.phrases[index]
    place, after = writer.place, clause.words[end : end + 3]
    if sense in (Sense.HOMEWARD, Sense.TURNING):
        turning = sense is Sense.TURNING
        if "base" in after and "from" not in after:
            return News(Move.LEAVING, bare=turning)
        if turning and place is Place.HOMEWARD:
            return News(Move.HOMEWARD, sure=writer.ordered_home, bare=True)
        # "Going home to get my pack" is on the way to base.
        errand = after[:1] in (["to"], ["for"], ["first"]) and place is not Place.ONSCENE
        return News(Move.HOMEWARD, sure=not errand, bare=turning)
    to_base = "base" in clause.words[start : end + 3]
    if place is Place.ONSCENE:
        # From base, "heading out with team 2" is a task, and "on my way" may answer anyone.
        departs = sense is not Sense.MOVING or bool({"road", "left"} & set(clause.words))
        return News(Move.HOMEWARD, sure=departs and not to_base and clause.senses <= _LEAVING_BASE)
    if place is Place.HOMEWARD and to_base:
        return News(Move.LEAVING)
    return News(Move.CHECK_IN if place in ROAD else Move.LEAVING, sure=True)


def _arriving(clause: Clause, index: int, view: Frame, place: Place, sense: Sense) -> News | None:
    _, _, end, text = clause.phrases[index]
    if sense is Sense.HOME and clause.opener == "then":
        return News(Move.HOMEWARD)
    if view.modal or _is_a_plan(clause, index):
        # "Home by 9" from the road is an ETA.
        if sense is Sense.HOME and place is Place.ENROUTE:
            return News(Move.HOMEWARD, sure=not view.modal)
        return News(Move.CHECK_IN, sure=True) if place in ROAD else None
    if _DROPS.search(clause.between(0, clause.phrases[index].start)) or (
        clause.opener == "then" and sense is not Sense.HOME
    ):
        return None
    led = clause.sense_at(view.start - 1) in _LEADS or clause.phrases[view.start].text == "and"
    # "Most are home".
    led = led and "are" not in clause.words[:end]
    if not led and view.who not in (Who.SELF, Who.SIGNED):
        return None
    if text == "here" and not _PLAIN_HERE.fullmatch(clause.text):
        # "Dana here" and "all ok here" say nothing of where.
        return None
    if sense is Sense.HERE:
        move = Move.HOME if place is Place.HOMEWARD else Move.ARRIVED
        # "Pulled in for gas" and "made it to 81" are stops on the way.
        stop = clause.sense_at(index + 1) in senses("link unknown unit") or clause.between(end, end + 1) in (
            "for",
            "to",
            "at",
        )
        return News(move, sure=not stop and (place in ROAD or text != "here"), bare=True)
    if sense is Sense.ARRIVED:
        # "On scene of a wreck".
        return News(
            Move.ARRIVED, sure=clause.between(end, end + 1) != "of" and Sense.HELD_UP not in clause.senses
        )
    # "I'm back" is home only from the way there. At base it is back from a task.
    if _ONLY_BACK.fullmatch(text) and place is not Place.HOMEWARD:
        return News(Move.ARRIVED if place is Place.ONSCENE else Move.HOME, sure=place is Place.ONSCENE)
    return News(Move.HOME, sure=True)


def _is_a_plan(clause: Clause, index: int) -> bool:
    """Whether a time, a day or "soon" goes with an arrival, which is then still to come."""
    around = (*clause.phrases[max(index - 2, 0) : index], *clause.phrases[index + 1 : index + 4])
    around = tuple(one for one in around if clause.typed(one).lower() not in ("night", "nite"))
    timed = any(one.sense in senses("time later day") or one.text == "ahead" for one in around)
    return timed and not clause.phrases[index].text.startswith(BYGONE)
