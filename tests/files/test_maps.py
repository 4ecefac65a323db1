import json
from math import cos, pi, sin

import gpxpy
import pytest

from bot.errors import UserError
from bot.files.maps import export, features
from bot.files.maps.reading import MOST_POINTS, read_shapes
from bot.model.events import SceneFile
from bot.model.scene import Point
from bot.protocol.scene import geodesy
from bot.web.scene.frame import Frame, grid
from tests.rules.scene.staging import EAST, NORTH, areas, scene


async def upload(net, data):
    await net.submit(
        SceneFile(incident=net.incident().id, member=None, holds="areas", rows=read_shapes(data, "file"))
    )


@pytest.fixture
async def mapped(afield):
    await upload(afield, areas(North=NORTH[::-1], East=EAST))
    await afield.play(
        "Celia: /callout task 1 edit area=north",
        "Celia: /callout map lkp 38.5517, -78.3146 heading north-east",
        "wait 10m",
        "Imani: /callout position 38.560, -78.305",
        "wait 10m",
        "Imani: /callout position 38.556, -78.310",
        "Imani: /callout clue <b>glove</b> & hat at 38.556, -78.311",
        "wait 10m",
        "Celia: /callout task 1 debrief",
    )
    return afield


async def test_the_map_can_be_drawn_as_it_stood_at_each_earlier_moment(mapped):
    def picture(at):
        return {
            (f.kind, f.progress)
            for f in features.features(scene(mapped), at)
            if f.progress or f.kind in ("team", "clue")
        }

    start, placed, moved, end = map(picture, features.moments(scene(mapped)))
    assert start == {("task", "active"), ("area", "active")}
    assert placed == start | {("team", "")}
    assert moved == placed | {("track", "active"), ("clue", "")}
    assert end == {("task", "complete"), ("area", "complete"), ("track", "complete"), ("clue", "")}


async def test_geojson_has_longitude_first_and_rings_anticlockwise(mapped):
    found = {f["properties"]["title"]: f for f in json.loads(export.geojson(mapped.incident()))["features"]}
    assert set(found) == {"Base", "LKP", "North", "East", "S1", "S1 team A", "Clue 1"}
    assert (found["LKP"]["geometry"]["coordinates"], found["LKP"]["properties"]["heading"]) == (
        [-78.3146, 38.5517],
        45,
    )
    assert [tuple(place) for place in found["North"]["geometry"]["coordinates"][0]][1:] == NORTH


async def test_gpx_keeps_peoples_words_as_text_and_times_on_tracks(mapped):
    file = gpxpy.parse(export.gpx(mapped.incident()))
    assert "<b>glove</b> & hat" in [waypoint.description for waypoint in file.waypoints]
    [track] = [track for track in file.tracks if track.name == "S1 team A"]
    assert track.get_duration() == 600


@pytest.mark.parametrize("write", [export.geojson, export.gpx])
async def test_an_export_reads_back_as_the_same_marks(mapped, write):
    rows = read_shapes(write(mapped.incident()).encode(), "file")
    assert sorted((row["symbol"], row["text"], len(row["points"])) for row in rows) == [
        ("area", "East", 6),
        ("area", "North", 6),
        ("base", "", 1),
        ("lkp", "", 1),
    ]


async def test_redrawing_an_area_does_not_make_new_ground_count_as_searched(mapped):
    await upload(mapped, areas(North=[(lon, lat + 0.01) for lon, lat in NORTH], East=EAST))
    shown = [(f.title, f.progress) for f in features.features(scene(mapped)) if f.kind == "area"]
    assert shown == [("North", "complete"), ("East", ""), ("North", "")]


def test_a_dense_outline_is_thinned_and_keeps_its_shape():
    ring = [
        (-78.3 + 0.01 * cos(2 * pi * n / 5000), 38.55 + 0.01 * sin(2 * pi * n / 5000)) for n in range(5000)
    ]
    [row] = read_shapes(areas(Round=ring), "file")
    assert 20 < len(row["points"]) <= MOST_POINTS
    assert row["points"][0] == row["points"][-1]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "neither"),
        (b"PK\x03\x04", "neither"),
        (b'{"type": "Polygon", "coordinates": [[1]]}', "damaged"),
        (b'{"type": "FeatureCollection", "features": []}', "no areas"),
        (b'{"type": "Point", "coordinates": [734049, 4270405]}', "WGS 84"),
        (b'{"type": "Point", "coordinates": [NaN, 38]}', "WGS 84"),
        (b"<kml></kml>", "neither"),
        (b'<!DOCTYPE gpx [<!ENTITY a "b">]><gpx><wpt lat="38" lon="-78"/></gpx>', "damaged"),
    ],
)
def test_a_wrong_file_is_refused_with_the_cause(data, reason):
    with pytest.raises(UserError, match=reason):
        read_shapes(data, "file")


def test_the_scale_bar_and_the_grid_are_true():
    west, east = Point(38.55, -78.33), Point(38.55, -78.28)
    frame = Frame.around([west, east], 860, 580)
    pixels = frame.spot(east).x - frame.spot(west).x
    assert pixels * frame.metres_a_pixel == pytest.approx(geodesy.metres(west, east), rel=0.005)
    line = next(line for line in grid(frame) if line.label and line.label_at.y == 13)
    easting = geodesy.to_grid(frame.place(line.label_at.x - 3, 0)).easting
    assert easting % 100_000 == pytest.approx(int(line.label.ljust(5, "0")), abs=3)
