"""Searches that are under way, for tests to go on from."""

import json

from bot.model.events import WalkIn
from bot.model.scene import Scene

BASE = "17S QC 35940 72540"
DANA = {"name": "Dana Whitfield", "phone": "540-555-0161", "contact": "Sam 540-555-0162", "marks": "gear emt"}


SMALL = (
    "Avery: /callout 333 Overdue hiker, Old Rag",
    "Celia: /callout take ic",
    "Elena: take ds",
    "Avery: /callout authorize VDEM",
    "Imani: onscene with Noor, Otis",
    "Lev: onscene with Rosa, Silas",
)


async def small(net):
    """Celia is the IC, and has not reported on scene. Six members have."""
    await net.play(*SMALL)
    return net


async def large(net):
    """Gale is the OO, Kira the PO, Uri the EO and Jonas the CO."""
    await small(net)
    await net.play(
        "Gale: onscene with Kira",
        "Mina: onscene with Uri, Jonas",
        "Celia: /callout base oo Gale",
        "Celia: /callout base po Kira",
        "Celia: /callout base eo Uri",
        "Celia: /callout base co Jonas",
        "Uri: /callout gear add 3 radios, litter, vehicle Truck 1",
    )
    return net


async def send(net, text, names):
    await net.say("Celia", f"/callout task new {text}")
    return await net.say("Celia", f"/callout task {len(scene(net).tasks)} go {names}")


def scene(net) -> Scene:
    return net.incident().scene


async def refused(net, name, text):
    """The reason, having checked that nothing changed. Others hear of it only as unread words."""
    unread = {"attention": True, "responders": {"__all__": {"unread_at", "maybe_apart"}}}
    before = net.incident().model_dump(exclude=unread)
    out = await net.say(name, text)
    assert net.incident().model_dump(exclude=unread) == before
    others = [message for message in out if not message.to.startswith(name)]
    assert out.to(name), out
    assert others == out.saying("it needs a person"), out
    return out.to(name).text


async def register(net, **fields):
    return await net.submit(WalkIn(incident=net.incident().id, fields=DANA | fields))


def areas(**rings):
    """GeoJSON as CalTopo writes it, with a folder that has no geometry."""
    shapes = [
        {
            "type": "Feature",
            "properties": {"title": name, "class": "Shape"},
            "geometry": {"type": "Polygon", "coordinates": [[[*place, 0, 0] for place in [*ring, ring[0]]]]},
        }
        for name, ring in rings.items()
    ]
    folder = {"type": "Feature", "geometry": None, "properties": {"title": "Segments", "class": "Folder"}}
    return json.dumps({"type": "FeatureCollection", "features": [folder, *shapes]}).encode()


NORTH = [
    (-78.3175, 38.5535),
    (-78.3090, 38.5540),
    (-78.3010, 38.5610),
    (-78.3060, 38.5655),
    (-78.3170, 38.5620),
]
EAST = [
    (-78.3090, 38.5540),
    (-78.3085, 38.5470),
    (-78.2960, 38.5480),
    (-78.2930, 38.5570),
    (-78.3010, 38.5610),
]
