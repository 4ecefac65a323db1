"""Every command, by the section of the reference that it stands in."""

from bot.handlers import (
    ack,
    alerts,
    answers,
    appointments,
    area_command,
    callouts,
    desk,
    duties,
    duty_pages,
    endings,
    equipment,
    group_reports,
    help,
    linking,
    movement,
    news,
    pager,
    pages,
    records,
    roster,
    router,
    routes,
    scene,
    status,
)
from bot.handlers.core.command import Command

BY_VERB: dict[str, Command] = {}

SECTIONS = {
    "Everyone": (
        help.help_command(lambda: BY_VERB),
        *answers.COMMANDS,
        *ack.COMMANDS,
        *movement.COMMANDS,
        *status.COMMANDS,
        *routes.COMMANDS,
        *linking.COMMANDS,
    ),
    "The alert": (*alerts.COMMANDS, *callouts.COMMANDS),
    "Duties": (*duties.COMMANDS, *duty_pages.COMMANDS, *appointments.COMMANDS, *area_command.COMMANDS),
    "Dispatch": (
        *group_reports.COMMANDS,
        *desk.COMMANDS,
        *news.COMMANDS,
        *equipment.COMMANDS,
        pager.page_command(lambda: BY_VERB, router.run),
        *pages.COMMANDS,
    ),
    "On scene": scene.COMMANDS,
    "The end": (*endings.COMMANDS, *records.COMMANDS),
    "Administration": roster.COMMANDS,
}

BY_VERB.update(
    (verb, command)
    for section in SECTIONS.values()
    for command in section
    for verb in (command.verb, *command.aliases)
)
