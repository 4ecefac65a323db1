"""Fits places into a picture: Web Mercator, so that tiles line up, under a UTM grid."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import asinh, atan, ceil, cos, degrees, floor, log2, pi, radians, sinh, tan
from typing import NamedTuple

from bot.model.scene import Point
from bot.protocol.scene import geodesy

_EQUATOR = 40_075_016.7
# Of the width, on every side.
_MARGIN = 0.08
_NARROWEST_METRES = 1200
_STEPS = (100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000)
_TILE, _DEEPEST = 256, 16


class Spot(NamedTuple):
    x: float
    y: float


class GridLine(NamedTuple):
    start: Spot
    end: Spot
    label: str
    label_at: Spot


class Tile(NamedTuple):
    url: str
    x: float
    y: float
    size: float


def _mercator(point: Point, near: float) -> Spot:
    """Project a point, in turns of the globe, on the same side of the date line as longitude `near`."""
    lon = near + (point.lon - near + 180) % 360 - 180
    return Spot(lon / 360 + 0.5, 0.5 - asinh(tan(radians(point.lat))) / (2 * pi))


@dataclass(frozen=True)
class Frame:
    width: int
    height: int
    middle: Spot
    # Pixels for one turn of the globe.
    scale: float

    @staticmethod
    def around(points: Sequence[Point], width: int, height: int) -> "Frame":
        xs, ys = zip(*(_mercator(point, points[0].lon) for point in points), strict=True)
        least = _NARROWEST_METRES / (_EQUATOR * cos(radians(points[0].lat)))
        across, down = max(max(xs) - min(xs), least), max(max(ys) - min(ys), least)
        margins = 2 * _MARGIN * width
        scale = min((width - margins) / across, (height - margins) / down)
        return Frame(width, height, Spot((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2), scale)

    def spot(self, point: Point) -> Spot:
        x, y = _mercator(point, (self.middle.x - 0.5) * 360)
        return Spot(
            round((x - self.middle.x) * self.scale + self.width / 2, 1),
            round((y - self.middle.y) * self.scale + self.height / 2, 1),
        )

    def place(self, x: float, y: float) -> Point:
        east = self.middle.x + (x - self.width / 2) / self.scale
        south = self.middle.y + (y - self.height / 2) / self.scale
        return Point(degrees(atan(sinh((0.5 - south) * 2 * pi))), east % 1 * 360 - 180)

    @property
    def centre(self) -> Point:
        return self.place(self.width / 2, self.height / 2)

    @property
    def metres_a_pixel(self) -> float:
        return _EQUATOR * cos(radians(self.centre.lat)) / self.scale

    @property
    def step(self) -> int:
        """Metres between grid lines, and the length of the scale bar."""
        return next((step for step in _STEPS if step / self.metres_a_pixel >= 70), _STEPS[-1])

    def tiles(self, template: str) -> list[Tile]:
        zoom = max(0, min(_DEEPEST, round(log2(self.scale / _TILE))))
        count = 2**zoom
        size = self.scale / count
        left, top = self.middle.x * self.scale - self.width / 2, self.middle.y * self.scale - self.height / 2
        return [
            Tile(
                template.replace("{z}", str(zoom)).replace("{x}", str(x % count)).replace("{y}", str(y)),
                round(x * size - left, 1),
                round(y * size - top, 1),
                # A hair over, or seams show.
                round(size + 0.5, 1),
            )
            for x in range(floor(left / size), ceil((left + self.width) / size))
            for y in range(max(0, floor(top / size)), min(count, ceil((top + self.height) / size)))
        ]


@lru_cache(maxsize=32)
def grid(frame: Frame) -> tuple[GridLine, ...]:
    """The UTM grid lines, labelled as on a topographic map. Empty if one zone cannot cover the picture."""
    if frame.metres_a_pixel * frame.width > 300_000:
        return ()
    step = frame.step
    try:
        home = geodesy.to_grid(frame.centre)
        reach = frame.metres_a_pixel * max(frame.width, frame.height) * 0.6

        def spot(east: float, north: float) -> Spot:
            return frame.spot(geodesy.from_grid(home._replace(easting=east, northing=north)))

        def values(middle: float) -> range:
            return range(ceil((middle - reach) / step) * step, int(middle + reach), step)

        columns = [
            (e, spot(e, home.northing - reach), spot(e, home.northing + reach)) for e in values(home.easting)
        ]
        rows = [
            (n, spot(home.easting - reach, n), spot(home.easting + reach, n)) for n in values(home.northing)
        ]
    except ValueError:
        return ()

    def label(metres: int) -> str:
        return f"{metres % 100_000:05}"[: 2 if step >= 1000 else 3]

    lines = []
    for east, a, b in columns:
        x = a.x + (b.x - a.x) * a.y / (a.y - b.y)
        lines.append(
            GridLine(a, b, label(east) if 30 < x < frame.width - 50 else "", Spot(round(x + 3, 1), 13))
        )
    for north, a, b in rows:
        y = a.y + (b.y - a.y) * a.x / (a.x - b.x)
        lines.append(
            GridLine(a, b, label(north) if 30 < y < frame.height - 45 else "", Spot(3, round(y - 3, 1)))
        )
    return tuple(lines)
