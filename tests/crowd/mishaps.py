"""What befalls a volunteer who is out or about to go. Each is a process."""

from tests.crowd import phrases
from tests.crowd.truth import ROAD, Where


def befall(person, mishap):
    """Wait up to two hours for the person to be where it can happen."""
    places = ROAD + (Where.ONSCENE,) * (mishap.kind == "injury")
    for _ in range(30):
        if person.where in places or (mishap.kind in ("stray", "question") and person.about_to_go):
            yield from _KINDS[mishap.kind](person, mishap)
            return
        yield 4


def _stray(person, _):
    words = person.random.choice(phrases.STRAY)
    asked = [
        sent.text for sent in person.stage.truth.sent if sent.to == person.name and "Reply Y" in sent.text
    ]
    # To "are you home?" a Y would be a lie, and nobody lies.
    person.write("ok" if words == "Y" and asked and "reported you home" in asked[-1] else words)
    yield 0


def _question(person, _):
    person.write(person.pick(phrases.ASKS))
    yield 0


def _check_in(person, _):
    if not person.car.broken_down:
        person.write(person.pick(phrases.CHECKS_IN))
    yield 0


def _delay(person, mishap):
    if not person.car.broken_down:
        person.car.minutes_left += mishap.lasts
        person.stage.truth.tally["changed ETAs"] += 1
        person.write(person.pick(phrases.DELAYED, late=mishap.lasts))
    yield 0


def _wrong_button(person, _):
    """Press On scene from the road, and take it back."""
    if person.where is Where.ENROUTE and person.has_signal:
        person.stage.truth.tally["undos"] += 1
        person.write("onscene", prompt=True)
        yield person.minutes(0.2, 1.5)
        person.write("undo", prompt=True)


def _chatter(person, mishap):
    for words in person.random.sample(phrases.CHATTER, 4):
        person.write(words)
        yield person.minutes(0.3, 1.5)
    if person.where in ROAD and person.chance(0.5):
        yield from _trouble(person, mishap)


def _trouble(person, mishap):
    person.car.stopped_until = person.stage.now + mishap.lasts * 60
    words = person.pick(phrases.HURT if mishap.kind == "injury" else phrases.TROUBLE)
    person.stage.note(f"{person.name} needs help")
    person.write(words, lambda: person.called(words))
    yield 0


_KINDS = {
    "stray": _stray,
    "question": _question,
    "check-in": _check_in,
    "delay": _delay,
    "wrong button": _wrong_button,
    "chatter": _chatter,
    "breakdown": _trouble,
    "injury": _trouble,
}
