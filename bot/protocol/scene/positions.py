"""Finds a position in somebody's words: USNG or MGRS, UTM, or latitude and longitude."""

import re
from collections.abc import Callable
from itertools import product

from bot.model.refusal import Refused
from bot.model.scene import Point
from bot.protocol.scene import geodesy
from bot.protocol.scene.geodesy import Grid

EXAMPLES = "Write it like 17S QC 34049 70405, or 17S 734049 4270405, or 38.5513, -78.3142."
_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_SQUARE = 100_000
_ALIKE = str.maketrans("\u2212\u2013\u00ba\u02da\u2032\u2019\u2033\u201d", "--\u00b0\u00b0''\"\"")
_START, _END = r"(?<![\w.])", r"(?!\w|\.\d)"
_DIGITS = r"(?P<digits>\d{2,5}(?: ?[ ,/-] ?\d{2,6})|\d{4,11})"
_LETTERS = r"(?P<square>[A-HJ-NP-Z][A-HJ-NP-V])"

_NUMBER = r"\d{1,2}(?:\.\d+)?"
_DEGREES = r"\d{1,3}(?: ?(?:\u00b0|deg|d|:) ?| )"
_ANGLES = (
    rf"""{_DEGREES}\d{{1,2}}(?: ?['m:] ?| ){_NUMBER}(?: ?(?:"|''))?""",
    rf"{_DEGREES}{_NUMBER}(?: ?')?",
    r"\d{1,3}\.\d+(?: ?\u00b0)?",
)
_BETWEEN = r"(?: ?[,;/] ?| )(?:(?:longitude|long|lon|lng)[:= ]{0,3})?"
_LEAD = r"(?:(?:latitude|lat)[:= ]{0,3})?"
_PAIRS = (
    rf"(?P<a>[NSEW] ?{{0}})(?:{_BETWEEN})?(?P<b>[NSEW] ?-?{{0}})",
    rf"(?P<a>{{0}} ?[NSEW])(?:{_BETWEEN})?(?P<b>-?{{0}} ?[NSEW])",
    rf"(?P<a>[-+]?{{0}})(?:{_BETWEEN}|(?=-))(?P<b>[-+]?{{0}})",
)

Reader = Callable[[re.Match[str], Point | None], Point]


def find(text: str, near: Point | None, *, expected: bool = False) -> tuple[Point | None, str]:
    """The position, and the words around it. One that is plainly mistyped is refused.

    `near` completes a shortened grid reference. Unless a position is `expected`, the spellings that
    ordinary words could be mistaken for are left alone.
    """
    text = " ".join(text.split())
    plain = text.translate(_ALIKE)
    for pattern, read, sure in _SPELLINGS:
        for match in pattern.finditer(plain):
            if not (expected or sure(match)):
                continue
            try:
                point = read(match, near)
                if not geodesy.on_earth(*point):
                    raise ValueError
            except ValueError:
                raise Refused(f"'{match[0]}' is no place on the map; check each figure. {EXAMPLES}") from None
            before = re.sub(
                r"(?i)(?:\b(?:at|near|usng|mgrs|utm|grid)|[@(])[\s:=]*$", "", text[: match.start()]
            )
            return point, " ".join(f"{before} {text[match.end() :].lstrip(')')}".split()).strip(" ,;:")
    return None, text


def _halves(digits: str) -> tuple[str, str]:
    parts = re.findall(r"\d+", digits)
    half = len(parts[0]) // 2
    east, north = parts if len(parts) == 2 else (parts[0][:half], parts[0][half:])
    if len(east) != len(north):
        raise Refused(f"The easting and northing in '{digits}' must have as many figures as each other.")
    return east.ljust(5, "0"), north.ljust(5, "0")


def _inside(grid: Grid) -> Point:
    # Half a metre into the square, so that the echo gives back the same figures.
    return geodesy.from_grid(grid._replace(easting=grid.easting + 0.5, northing=grid.northing + 0.5))


def _in_band(point: Point, band: str, slack: float) -> bool:
    south = geodesy.SOUTHMOST + 8 * _BANDS.index(band)
    return south - slack <= point.lat <= south + (12 if band == "X" else 8) + slack


def _usng(match: re.Match[str], near: Point | None) -> Point:
    band, digits = match["band"].upper(), "".join(_halves(match["digits"]))
    point = _inside(geodesy.square_corner(f"{int(match['zone']):02}{band}{match['square'].upper()}{digits}"))
    if not _in_band(point, band, 1):
        raise ValueError
    return point


def _short_usng(match: re.Match[str], near: Point | None) -> Point:
    """The nearest place with these figures."""
    if near is None:
        raise Refused(f"'{match[0]}' is a shortened grid reference, and base is not on the map. {EXAMPLES}")
    east, north = map(int, _halves(match["digits"]))
    home = geodesy.to_grid(near)
    east += round((home.easting - east) / _SQUARE) * _SQUARE
    north += round((home.northing - north) / _SQUARE) * _SQUARE
    point = _inside(home._replace(easting=east, northing=north))
    square = (match.groupdict().get("square") or "").upper()
    if square and geodesy.usng(point).split()[1] != square:
        raise Refused(f"Square {square} is not base's, so give the zone as well. {EXAMPLES}")
    return point


def _utm(match: re.Match[str], near: Point | None) -> Point:
    letter, zone = (match["band"] or "").upper(), match["zone"]
    if not zone and near is None:
        raise Refused(f"'{match[0]}' has no UTM zone, and base is not on the map. {EXAMPLES}")
    north = letter >= "N" if letter else near is None or near.lat >= 0
    zone = int(zone) if zone else geodesy.to_grid(near).zone if near else 0
    grid = Grid(zone, north, int(match["east"]), int(match["north"]))
    # S is a band that crosses the United States, and some also write it for the southern hemisphere.
    if letter == "S" and (near.lat < 0 if near else not _in_band(_inside(grid), "S", 8)):
        grid = grid._replace(north=False)
    return _inside(grid)


def _angle(text: str) -> tuple[float, str]:
    from pygeodesy import parseDMS

    figures = re.findall(r"[\d.]+", text)
    if any(float(figure) >= 60 for figure in figures[1:]):
        raise ValueError
    side = "".join(re.findall("[NSEW]", text.upper().replace("DEG", "")))
    size = float(parseDMS(" ".join(figures), sep=" "))
    return -size if "-" in text or side in ("S", "W") else size, side


def _lat_lon(match: re.Match[str], near: Point | None) -> Point:
    (first, side), (second, other) = _angle(match["a"]), _angle(match["b"])
    if side and (side in "NS") == (other in "NS"):
        raise ValueError
    lat, lon = (second, first) if side in ("E", "W") else (first, second)
    return Point(round(lat, 6), round(lon, 6))


def _plainly_degrees(match: re.Match[str]) -> bool:
    both = f"{match['a']} {match['b']}"
    marked = "\u00b0" in both or re.search(r"[NS].*[EW]|[EW].*[NS]| -\d+ \d+[. ]\d", both.upper())
    return bool(marked or re.fullmatch(r"\S+\.\d{3,} \S+\.\d{3,}|\S+\.\d\d+ -\d+\.\d\d+", both))


def _spelling(pattern: str) -> re.Pattern[str]:
    return re.compile(f"{_START}{pattern}{_END}", re.IGNORECASE | re.ASCII)


_SPELLINGS: tuple[tuple[re.Pattern[str], Reader, Callable[[re.Match[str]], bool]], ...] = (
    (
        _spelling(rf"(?P<zone>\d{{1,2}}) ?(?P<band>[{_BANDS}]) ?{_LETTERS} ?{_DIGITS}"),
        _usng,
        # Not "20 m at 1530".
        lambda match: match["square"].isupper() or len(match["digits"]) > 5,
    ),
    (
        _spelling(
            rf"(?:(?:zone )?(?P<zone>\d{{1,2}}) ?(?P<band>[{_BANDS}])?,? )?"
            r"(?:E ?)?0?(?P<east>\d{6})(?:\.\d+)?(?: ?m)?(?: ?E)?(?:,? |[,/])"
            r"(?:N ?)?(?P<north>\d{7})(?:\.\d+)?(?: ?m)?(?: ?N)?"
        ),
        _utm,
        lambda match: True,
    ),
    *(
        (_spelling(_LEAD + pair.replace("{0}", angle)), _lat_lon, _plainly_degrees)
        for pair, angle in product(_PAIRS[:2], _ANGLES)
    ),
    (_spelling(_LEAD + _PAIRS[2].replace("{0}", _ANGLES[2])), _lat_lon, _plainly_degrees),
    # With no letters, whole numbers are an angle only if something else marks them as one.
    *(
        (
            _spelling(
                rf"{_LEAD}(?=[-+]?\d+(?: ?[\u00b0d:]| [\d ]+[.,]\s?\d| [\d ,]+-))"
                + _PAIRS[2].replace("{0}", angle)
            ),
            _lat_lon,
            _plainly_degrees,
        )
        for angle in _ANGLES[:2]
    ),
    (
        _spelling(rf"(?-i:{_LETTERS}) ?(?P<digits>\d{{3,5}} \d{{3,5}}|\d{{6,10}})"),
        _short_usng,
        lambda match: False,
    ),
    (_spelling(r"(?P<digits>\d{3,5} \d{3,5}|\d{6}|\d{8}|\d{10})"), _short_usng, lambda match: False),
)
