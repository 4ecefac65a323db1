from bot.records.catalogue import FILES

# The files of an incident on which no task was assigned, and which therefore has no map.
PAPERWORK = {name: file for name, file in FILES.items() if not name.startswith("map.")}
