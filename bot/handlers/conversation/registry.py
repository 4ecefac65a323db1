"""Every command, by the section of the reference that it stands in."""

from bot.handlers import scene
from bot.handlers.callout import alert, group_reports, levels, updates
from bot.handlers.contact import account_links, board, call_requests, page_command, roster, routes
from bot.handlers.conversation import help, router
from bot.handlers.core.command import Command
from bot.handlers.duties import aca, appointments, desk, taking, vacancies
from bot.handlers.ending import export, find_and_close, undo
from bot.handlers.safety import attention, sos
from bot.handlers.travel import ack, asking, availability, equipment_requests, expected, movement

BY_VERB: dict[str, Command] = {}

SECTIONS = {
    "Everyone": (
        help.help_command(lambda: BY_VERB),
        *sos.COMMANDS,
        attention.PROBLEM,
        *availability.COMMANDS,
        *ack.COMMANDS,
        *movement.COMMANDS,
        *expected.COMMANDS,
        *asking.COMMANDS,
        *undo.COMMANDS,
        *board.COMMANDS,
        *routes.COMMANDS,
        *account_links.COMMANDS,
    ),
    "The alert": (*alert.COMMANDS, *levels.COMMANDS),
    "Duties": (*taking.COMMANDS, *vacancies.COMMANDS, *appointments.COMMANDS, *aca.COMMANDS),
    "Dispatch": (
        *group_reports.COMMANDS,
        *attention.COMMANDS,
        *desk.COMMANDS,
        *updates.COMMANDS,
        *equipment_requests.COMMANDS,
        page_command.page_command(lambda: BY_VERB, router.run),
        *call_requests.COMMANDS,
    ),
    "On scene": scene.COMMANDS,
    "The end": (*find_and_close.COMMANDS, *export.COMMANDS),
    "Administration": roster.COMMANDS,
}

BY_VERB.update(
    (verb, command)
    for section in SECTIONS.values()
    for command in section
    for verb in (command.verb, *command.aliases)
)
