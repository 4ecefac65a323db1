"""Reads a list of people and their jobs: `Noor, Otis (medic) and driver=Rosa`."""

import re

from bot.handlers.core.request import Request
from bot.model.phrases import fold
from bot.model.refusal import Refused
from bot.model.scene import FieldTeam, Job
from bot.protocol.scene import people
from bot.protocol.scene.people import Person
from bot.protocol.scene.teams import Crew

_JOBS = {
    **{job.value: job for job in Job},
    **dict.fromkeys(("ftl", "lead"), Job.LEADER),
    "ro": Job.RADIO,
    "rs": Job.RESCUE,
    "dr": Job.DRIVER,
    **dict.fromkeys(("sr", "searchers"), Job.SEARCHER),
}
_FILLERS = ("with", "as", "operator", "specialist", "people")
_LONGEST_NAME = 4


def read(request: Request, text: str, team: FieldTeam | None = None) -> Crew:
    """Read people and their jobs. A name that could mean several means the one on `team`."""
    crew: Crew = {}
    for part in re.split(r"[,;&+\n]|\band\b", text, flags=re.IGNORECASE):
        words = [word for word in re.findall(r"[^\s=:()]+[=:]?", part) if fold(word)]
        last, job = "", Job.SEARCHER
        while words:
            word = fold(words[0])
            length = _name_length(request, words)
            if word in _JOBS and length < 2:
                if last and words[0][-1] not in "=:":
                    crew[last] = _JOBS[word]
                else:
                    job = _JOBS[word]
            elif length or word not in _FILLERS:
                last = _person(request, " ".join(words[: length or 2]), team).key
                crew[last], job = job, Job.SEARCHER
            del words[: length or 1]
    if not crew:
        raise Refused("Name the people, like: Noor, Otis medic, Rosa driver. Nothing was done.")
    if list(crew.values()).count(Job.LEADER) > 1:
        raise Refused("A team has one leader, and that names several. Nothing was done.")
    return crew


def _name_length(request: Request, words: list[str]) -> int:
    if fold(words[0]) == "me":
        return 1
    lengths = range(min(len(words), _LONGEST_NAME), 0, -1)
    return next(
        (n for n in lengths if people.matching(request.turn, request.incident, " ".join(words[:n]))), 0
    )


def _person(request: Request, name: str, team: FieldTeam | None) -> Person:
    if fold(name) == "me":
        return people.person(request.turn, request.incident, people.key_of(request.member))
    return people.named(request.turn, request.incident, name, team.people if team else ())


def persons(request: Request, text: str, team: FieldTeam | None = None) -> list[Person]:
    return [people.person(request.turn, request.incident, key) for key in read(request, text, team)]
