"""Reads records back as their users' programs would."""

import csv
import io
import json

from pypdf import PdfReader

from bot.records import incident_data
from bot.records.catalogue import FILES

# Three members are out for an hour, half of it on scene, and a fourth is turned around.
SEARCH = (
    "Avery: /callout 333 Overdue hiker, Old Rag",
    "Avery: /callout form age=72 medical=takes warfarin ra=Sgt. Łukasz Núñez mission=26-041",
    "Avery: /callout authorize VDEM",
    "Celia: /callout take ic",
    "Elena: /callout take ds",
    "Gale: 2 FTL 3 FTM leaving 1830",
    "Celia: /callout enroute",
    "Noor: /callout enroute with Otis",
    "wait 15m",
    "Celia: /callout onscene",
    "Noor: /callout onscene",
    "Rosa: /callout enroute",
    "wait 30m",
    "Celia: /callout find 1",
    "Gale: ack",
    "Rosa: /callout homeward",
    "Celia: /callout homeward",
    "Noor: /callout homeward",
    "wait 15m",
    "Rosa: /callout home",
    "Celia: /callout home",
    "Noor: /callout home",
    "Elena: /callout close",
)


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def text(pdf):
    return " ".join(pages(pdf))


def read(name, content):
    if name.endswith(".pdf"):
        return text(content)
    if name.endswith(".json"):
        return json.loads(content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


async def dossier_of(net, incident_id=1):
    engine = net.simulation.engine
    return await incident_data.load(engine.database, engine.conference, incident_id, engine.clock())


async def record(net, name, incident_id=1):
    return read(name, FILES[name].render(await dossier_of(net, incident_id)))
