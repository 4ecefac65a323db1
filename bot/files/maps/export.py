"""The status map as GeoJSON (RFC 7946, with simplestyle properties) and as GPX 1.1."""

import json
from datetime import UTC
from itertools import pairwise, zip_longest

from bot.files.maps.features import Feature, features
from bot.model.incident import Incident
from bot.model.scene import Symbol

_COLOURS = {"team": "#1757c2", "track": "#1757c2", "clue": "#b35c00", "hazard": "#b81d1d", "lkp": "#b81d1d"}
_PROGRESS = {"complete": "#14692f", "active": "#1757c2", "unfinished": "#b35c00"}
# Names that Garmin units know.
_GPS_SYMBOLS = {"base": "Campground", "hazard": "Danger Area", "helispot": "Heliport", "lkp": "Flag, Red"}


def geojson(incident: Incident) -> str:
    found = [
        {"type": "Feature", "geometry": _geometry(feature), "properties": _properties(feature)}
        for feature in features(incident.scene)
    ]
    return json.dumps({"type": "FeatureCollection", "features": found}, ensure_ascii=False) + "\n"


def _geometry(feature: Feature) -> dict[str, object]:
    places = [[point.lon, point.lat] for point in feature.points]
    if feature.kind == Symbol.AREA:
        # The standard wants an outer ring to run anticlockwise.
        clockwise = sum((b[0] - a[0]) * (b[1] + a[1]) for a, b in pairwise(places)) > 0
        return {"type": "Polygon", "coordinates": [places[::-1] if clockwise else places]}
    if len(places) > 1:
        return {"type": "LineString", "coordinates": places}
    return {"type": "Point", "coordinates": places[0]}


def _properties(feature: Feature) -> dict[str, object]:
    colour = _PROGRESS.get(feature.progress) or _COLOURS.get(feature.kind, "#535e6b")
    properties: dict[str, object] = {
        "title": feature.title,
        "description": feature.description,
        "callout": feature.kind,
        "time": feature.at.astimezone(UTC).isoformat(timespec="seconds"),
        "marker-color" if len(feature.points) == 1 else "stroke": colour,
    }
    if feature.kind == Symbol.AREA:
        properties |= {"fill": colour, "fill-opacity": 0.3 if feature.progress == "complete" else 0.1}
    if feature.heading is not None:
        properties["heading"] = feature.heading
    return properties | ({"progress": feature.progress} if feature.progress else {})


def gpx(incident: Incident) -> str:
    """Write the map as GPX. It has no areas, so each becomes a track that ends where it starts."""
    from gpxpy.gpx import GPX, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

    file = GPX()
    file.creator, file.name = "Callout", f"{'DRILL ' * incident.drill}{incident.name}"
    for feature in features(incident.scene):
        if len(feature.points) == 1:
            waypoint = GPXWaypoint(*feature.points[0], time=feature.at.astimezone(UTC), name=feature.title)
            waypoint.description, waypoint.type = feature.description, f"callout:{feature.kind}"
            waypoint.symbol = _GPS_SYMBOLS.get(feature.kind, "Flag, Blue")
            file.waypoints.append(waypoint)
            continue
        track = GPXTrack(feature.title, feature.description)
        track.type = f"callout:{feature.kind}"  # type: ignore[assignment]
        timed = zip_longest(feature.points, feature.times)
        points = [GPXTrackPoint(point.lat, point.lon, time=at and at.astimezone(UTC)) for point, at in timed]
        track.segments.append(GPXTrackSegment(points))
        file.tracks.append(track)
    return file.to_xml("1.1") + "\n"
