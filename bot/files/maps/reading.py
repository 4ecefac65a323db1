"""Reads areas, lines and points from GeoJSON or GPX, telling the format by its content."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from defusedxml import ElementTree
from pydantic import JsonValue

from bot.errors import UserError
from bot.model.phrases import excerpt, fold
from bot.model.scene import Point, Symbol
from bot.protocol.scene import geodesy

MOST_SHAPES = 300
MOST_POINTS = 200
# Simplifying recurses once for each point, at worst.
_THINNED = 1200
# A GPS track that ends this near its start, in metres, outlines an area.
_CLOSED = 30
_DRAWN_FROM_STATE = ("task", "team", "track", "clue")
_FIX = "Export it again as GeoJSON or GPX."


class Shape(NamedTuple):
    symbol: Symbol
    name: str
    points: list[Point]
    # What it was, if the file is one of Callout's own.
    kind: str = ""


def read_shapes(data: bytes, source: str) -> list[dict[str, JsonValue]]:
    """Read a map file into rows for a SceneFile event. `source` names the file in messages."""
    start = data.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")[:1]
    if start not in (b"{", b"<"):
        raise UserError(f"{source} is neither GeoJSON nor GPX. {_FIX}")
    try:
        found = list(_geojson(json.loads(data), {}) if start == b"{" else _gpx(data))
    except (ValueError, TypeError, LookupError, AttributeError, ParseError, RecursionError, OverflowError):
        raise UserError(f"{source} is damaged, or is neither GeoJSON nor GPX. {_FIX}") from None
    shapes = [shape for shape in found if shape.points and shape.kind not in _DRAWN_FROM_STATE]
    if not shapes:
        raise UserError(f"{source} holds no areas, lines or points.")
    if len(shapes) > MOST_SHAPES:
        raise UserError(f"{source} has {len(shapes):,} shapes, and the most is {MOST_SHAPES}. Export fewer.")
    seen: Counter[str] = Counter()
    return [_row(shape, source, seen) for shape in shapes]


def _row(shape: Shape, source: str, seen: Counter[str]) -> dict[str, JsonValue]:
    name = excerpt("".join(c if c.isprintable() else " " for c in shape.name), 60)
    if not all(geodesy.on_earth(*point) for point in shape.points):
        raise UserError(
            f"{source}: {name or 'a shape'} is not in degrees of longitude and latitude. Export it in WGS 84."
        )
    points, symbol = _simplified(shape.points), shape.symbol
    if len(set(points)) == 1:
        ours = shape.kind in (Symbol.BASE, Symbol.LKP, Symbol.HAZARD, Symbol.ROAD, Symbol.HELISPOT)
        points, symbol = points[:1], Symbol(shape.kind) if ours else Symbol.POINT
        name = "" if symbol in (Symbol.BASE, Symbol.LKP) else name
    else:
        symbol = symbol if len(set(points)) > 2 else Symbol.LINE
        points += points[:1] * (symbol is Symbol.AREA and points[0] != points[-1])
        # Tasks refer to shapes by name, so each needs its own.
        name = name if fold(name) else symbol.capitalize()
        seen[fold(name)] += 1
        name += f" ({seen[fold(name)]})" if seen[fold(name)] > 1 else ""
    return {"symbol": symbol, "text": name, "points": [[round(p.lat, 6), round(p.lon, 6)] for p in points]}


def _simplified(points: list[Point]) -> list[Point]:
    from gpxpy.geo import Location, simplify_polyline

    if len(points) > _THINNED:
        points = [*points[: -1 : len(points) // _THINNED + 1], points[-1]]
    metres = 2.0
    while len(points) > MOST_POINTS:
        # In halves, since a ring has no line from its start to its end to measure from.
        line, half = [Location(*point) for point in points], len(points) // 2
        kept = simplify_polyline(line[: half + 1], metres)[:-1] + simplify_polyline(line[half:], metres)
        points, metres = [Point(place.latitude, place.longitude) for place in kept], metres * 2
    return list(points)


def _geojson(node: Any, properties: dict[str, Any]) -> Iterator[Shape]:  # noqa: ANN401
    kind = node["type"]
    if kind in ("FeatureCollection", "GeometryCollection"):
        for child in node["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _geojson(child, properties)
    elif kind == "Feature":
        # CalTopo's folders are features with no geometry.
        if node.get("geometry"):
            yield from _geojson(node["geometry"], node.get("properties") or {})
    else:
        named = {key.lower(): value for key, value in properties.items()}
        name = next((str(named[key]) for key in ("title", "name", "label", "number") if named.get(key)), "")
        single = kind.removeprefix("Multi")
        symbol = {"Point": Symbol.POINT, "LineString": Symbol.LINE, "Polygon": Symbol.AREA}[single]
        for part in [node["coordinates"]] if single == kind else node["coordinates"]:
            places = [part] if symbol is Symbol.POINT else part[0] if symbol is Symbol.AREA else part
            points = [Point(float(place[1]), float(place[0])) for place in places]
            yield Shape(symbol, name, points, str(named.get("callout", "")))


def _gpx(data: bytes) -> Iterator[Shape]:
    # Read here and not by gpxpy, whose parser would expand entities.
    root = ElementTree.fromstring(data, forbid_dtd=True)
    if root.tag.rpartition("}")[2] != "gpx":
        raise ValueError
    for tag, inner in (("wpt", "."), ("rte", "{*}rtept"), ("trk", "{*}trkseg/{*}trkpt")):
        for element in root.iterfind(f"{{*}}{tag}"):
            points = [Point(float(p.attrib["lat"]), float(p.attrib["lon"])) for p in element.iterfind(inner)]
            ours, _, kind = element.findtext("{*}type", "").partition(":")
            ring = len(points) > 3 and kind != Symbol.LINE and geodesy.metres(points[0], points[-1]) < _CLOSED
            name = element.findtext("{*}name", "")
            yield Shape(Symbol.AREA if ring else Symbol.LINE, name, points, kind if ours == "callout" else "")
