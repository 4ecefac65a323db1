"""Task assignment on scene."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.scene import clues, inventory, personnel, reports, status_map, task_forms, tasks
from bot.handlers.scene.arrivals import take_file, walk_in
from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

__all__ = ["COMMANDS", "take_file", "walk_in"]


def _there(turn: Turn, member: Member, incident: Incident) -> bool:
    commands = member in holders.holders(turn, incident, *holders.IN_COMMAND)
    return incident.open and (commands or incident.place_of(member.id) is Place.ONSCENE)


COMMANDS = (
    Command(
        "task",
        "new TEXT | N [STEP] | help",
        "open a field task, see one, or take its next step",
        tasks.run,
        pages=tasks.pages,
        about=_there,
        form=task_forms.blank_form,
        form_on="new",
    ),
    Command(
        "tasks",
        "",
        "see every field task, and your queue",
        task_forms.show_all,
        scope=Scope.RECENT,
        about=_there,
    ),
    Command(
        "base",
        personnel.USAGE,
        "see who is in base, name officers and sign walk-ins in and out",
        personnel.run,
        pages=personnel.pages,
        about=_there,
    ),
    Command("gear", inventory.USAGE, "see or change base's inventory", inventory.run, about=_there),
    Command(
        "radio",
        "[TEAMS] [TEXT | heard | not heard]",
        "record a radio check, a report or a failed call, or see the chart",
        reports.radio,
        pages=reports.for_another,
        about=_there,
    ),
    Command(
        "clue",
        "[team X] [TEXT] | N at POSITION",
        "log a clue, or list them",
        clues.clue,
        aliases=("clues",),
        pages=clues.for_another,
        about=_there,
    ),
    Command(
        "position",
        "[TEAM] POSITION",
        "report where a field team is",
        clues.position,
        pages=clues.for_another,
        about=_there,
    ),
    Command("map", status_map.USAGE, "open the status map, or mark it", status_map.run, about=_there),
)
