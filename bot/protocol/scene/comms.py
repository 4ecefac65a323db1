"""The communications chart: each team's call sign, frequency, relay and schedule."""

from datetime import UTC, datetime, timedelta
from math import gcd

from bot.model import letters
from bot.model.incident import Incident
from bot.model.phrases import fold, span
from bot.model.refusal import Refused
from bot.model.scene import Comms, FieldTeam, Scene, TeamState
from bot.protocol.core.turn import Turn

_MINUTE = timedelta(minutes=1)


def charted(scene: Scene) -> list[tuple[FieldTeam, Comms]]:
    active = scene.teams_in(TeamState.BASE, TeamState.FIELD, TeamState.BACK)
    return [(team, team.comms) for team in active if team.comms]


def usual(turn: Turn, incident: Incident, team: FieldTeam) -> Comms:
    """The team's radio plan, or a default: its letter as call sign, on the frequency last given out."""
    if team.comms:
        return team.comms.model_copy()
    others = [comms for _, comms in charted(incident.scene)]
    sign = f"Team {letters.spoken(team.letter)}"
    while any(_sign(other.call_sign) == _sign(sign) for other in others):
        sign += " Two"
    net = next((other for other in reversed(others) if other.frequency and not other.relay), None)
    frequency, mode = (net.frequency, net.mode) if net else ("", "")
    return Comms(call_sign=sign, frequency=frequency, mode=mode, every=turn.conference.times.radio_check)


def check(incident: Incident, team: FieldTeam, new: Comms) -> None:
    """Refuse a plan that clashes with another team's in call sign, mode or minute to call in."""
    if new.minute is not None and timedelta(hours=1) % new.every and new.every % timedelta(hours=1):
        raise Refused(
            f"Checks every {span(new.every)} cannot keep to one minute of the hour. Leave out minute=."
        )
    _check_relay(incident.scene, team, new)
    if _sign(new.call_sign) in ("", "base"):
        raise Refused(f"A team's call sign cannot be '{new.call_sign}'. Choose another.")
    for other, theirs in charted(incident.scene):
        if other is team:
            continue
        if _sign(theirs.call_sign) == _sign(new.call_sign):
            raise Refused(f"Clash: {other} has the call sign {theirs.call_sign}. Choose another.")
        if not new.frequency or _channel(theirs.frequency) != _channel(new.frequency):
            continue
        if theirs.mode and new.mode and fold(theirs.mode) != fold(new.mode):
            raise Refused(
                f"Clash: {other} uses {theirs.frequency} in {theirs.mode}, which {new.mode} would jam."
                " Change the mode or the frequency."
            )
        if theirs.minute is not None and new.minute is not None:
            cycle = gcd(theirs.every // _MINUTE, new.every // _MINUTE, 60)
            if (theirs.minute - new.minute) % cycle == 0:
                raise Refused(
                    f"Clash: {other} calls in on {theirs.frequency} {schedule(theirs)}."
                    " Choose another minute."
                )


def _check_relay(scene: Scene, team: FieldTeam, new: Comms) -> None:
    path, letter = [team.letter], new.relay_team
    while letter:
        if letter in path:
            raise Refused(f"Clash: that relay goes round in a circle ({' to '.join([*path, letter])}).")
        path.append(letter)
        onward = scene.teams[letter].comms
        letter = onward.relay_team if onward else ""


def _sign(text: str) -> str:
    word = fold(text).removeprefix("team ").replace(" ", "")
    return (letters.read(word) or word).lower()


def _channel(text: str) -> str:
    """Normalise a frequency, so that 155.16, 155.160 and 155.160 MHz compare equal."""
    bare = text.lower().removesuffix("mhz").strip()
    return bare.rstrip("0").rstrip(".") if "." in bare else fold(bare).replace(" ", "")


def relaying_for(scene: Scene, relay: FieldTeam) -> list[FieldTeam]:
    return [
        t for t, comms in charted(scene) if comms.relay_team == relay.letter and t.state is TeamState.FIELD
    ]


def next_check(turn: Turn, comms: Comms, heard: datetime) -> datetime:
    """When the check after a contact at `heard` is due."""
    heard = heard.astimezone(UTC)
    if comms.minute is None:
        return heard + comms.every
    step = min(comms.every, timedelta(hours=1))
    past = timedelta(
        minutes=heard.astimezone(turn.conference.zone).minute - comms.minute, seconds=heard.second
    )
    slot = (heard - past % step + comms.every).replace(microsecond=0)
    # A call that comes a little early is that check, and not one more before it.
    return slot + comms.every if slot - heard <= min(turn.conference.times.radio_grace, step / 3) else slot


def schedule(comms: Comms) -> str:
    return f"every {span(comms.every)}" + ("" if comms.minute is None else f" from :{comms.minute:02}")


def relay_in_words(comms: Comms) -> str:
    return f"team {comms.relay_team}" if comms.relay_team else comms.relay


def in_words(comms: Comms) -> str:
    parts = (
        f"call sign {comms.call_sign}",
        f"{comms.frequency} {comms.mode}".strip(),
        f"through {relay_in_words(comms)}" if relay_in_words(comms) else "",
        f"check in {schedule(comms)}",
    )
    return ", ".join(part for part in parts if part)
