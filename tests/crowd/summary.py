"""Plays one seed, and counts what was in it."""

from collections import Counter
from time import process_time
from typing import NamedTuple

from tests.crowd.checks import Failure, failures
from tests.crowd.old_faults import put_back
from tests.crowd.plan import draw
from tests.crowd.play import play
from tests.crowd.truth import Where

PLAYED = (
    "searches",
    "two at once",
    "several days",
    "people out",
    "silent drivers",
    "counted teams",
    "riders",
    "calls for help",
    "changed ETAs",
    "undos",
    "finds in plain words",
    "guesses offered",
    "guesses refused",
    "finds with cars on the road",
    "late messages",
    "outages",
    "restarts",
    "messages sent",
    "searches that closed",
)


class Outcome(NamedTuple):
    seed: int
    tally: Counter
    failures: list[Failure]
    cpu: float


def play_seed(seed, fault=""):
    began, plan = process_time(), draw(seed)
    with put_back(fault):
        truth = play(plan).truth
    last = [search for search in truth.searches if plan.two_at_once or search is truth.searches[-1]]
    tally = truth.tally + Counter(
        {
            "searches": 1,
            "two at once": plan.two_at_once,
            "several days": plan.several_days,
            "calls for help": len(truth.calls_for_help),
            "finds with cars on the road": sum(_cars_on_the_road(truth, s) for s in truth.searches),
            "messages sent": len(truth.sent),
            "searches that closed": all(_closed(truth, search) for search in last),
        }
    )
    return Outcome(seed, tally, failures(truth), process_time() - began)


def _cars_on_the_road(truth, search):
    stays = (truth.stay(name, search.ended) for name in truth.stays)
    return any(stay.where is Where.ENROUTE and stay.search is search for stay in stays)


def _closed(truth, search):
    return any(m.code == "888" and m.incident == search.number and m.at > search.ended for m in truth.sent)
