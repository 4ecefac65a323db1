"""Conversions and distances on WGS 84. pygeodesy is imported late, because it is slow to load."""

from functools import lru_cache
from typing import NamedTuple

from bot.model.scene import Point

COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
# UTM, and so USNG, stops short of the poles.
SOUTHMOST, NORTHMOST = -80, 84


class Grid(NamedTuple):
    zone: int
    north: bool
    easting: float
    northing: float


def on_earth(lat: float, lon: float) -> bool:
    return SOUTHMOST < lat < NORTHMOST and -180 <= lon <= 180


def to_grid(point: Point, zone: int | None = None) -> Grid:
    from pygeodesy import toUtm8

    utm = toUtm8(*point, zone=zone)
    return Grid(utm.zone, utm.hemisphere == "N", utm.easting, utm.northing)


def from_grid(grid: Grid) -> Point:
    """Convert a UTM position to degrees. Raises ValueError if there is no such place."""
    from pygeodesy import Utm

    place = Utm(grid.zone, "N" if grid.north else "S", grid.easting, grid.northing).toLatLon()
    return Point(round(place.lat, 6), round(place.lon, 6))


def square_corner(reference: str) -> Grid:
    """The south-west corner of a USNG square. Raises ValueError if there is no such square."""
    from pygeodesy import parseMGRS

    utm = parseMGRS(reference).toUtm()
    return Grid(utm.zone, utm.hemisphere == "N", utm.easting, utm.northing)


@lru_cache(maxsize=4096)
def usng(point: Point) -> str:
    from pygeodesy import toMgrs, toUtm8

    square = toMgrs(toUtm8(*point))
    return f"{square.zone}{square.band} {square.EN} {int(square.easting):05} {int(square.northing):05}"


def degrees(point: Point) -> str:
    return f"{point.lat:.5f}, {point.lon:.5f}"


def metres(start: Point, end: Point) -> float:
    from pygeodesy import haversine

    return float(haversine(*start, *end))


def compass(heading: float) -> str:
    return COMPASS[round(heading / 22.5) % 16]


def from_there(start: Point, end: Point) -> str:
    """The distance and direction from one point to another, like `1.2 km NE`."""
    from pygeodesy import bearing

    far = metres(start, end)
    length = f"{round(far, -1):.0f} m" if far < 995 else f"{far / 1000:,.{0 if far > 20_000 else 1}f} km"
    return length if far < 5 else f"{length} {compass(bearing(*start, *end))}"
