"""Who is who on the crowd's invented roster."""

from pathlib import Path

from bot.files.roster import read_roster
from bot.model.members import Via
from bot.settings.conference_file import load_conference

ROSTER = Path(__file__).with_name("roster.csv")
CONFERENCE = load_conference()
MEMBERS = {member.name: member for member in read_roster(ROSTER, CONFERENCE)}

AO = "Avery Lindqvist"
# One of each for each of two searches at once.
DISPATCHERS = ("Farid Haddad", "Elena Duarte")
ICS = ("Celia Marchetti", "Bruno Okafor")
GDOS = {"BRMRG": "Gale Whitlock", "SMRG": "Lev Abramov"}
VOLUNTEERS = tuple(name for name in MEMBERS if name not in (AO, *DISPATCHERS, *ICS, *GDOS.values()))
# Not on the roster, so known to the bot only by a count or by a driver's word.
UNLISTED = {"Hank Tolliver": "BRMRG", "Ines Varga": "BRMRG", "Jude Mercer": "SMRG", "Kit Sandoval": "SMRG"}
GUESTS = ("Dale", "Marnie")


def routes(name):
    return [via for via in Via if name in MEMBERS and MEMBERS[name].address(via)]


def writes_on(name):
    return [via for via in routes(name) if via in (Via.SLACK, Via.TELEGRAM, Via.SMS)]
