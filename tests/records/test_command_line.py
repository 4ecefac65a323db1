import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.errors import UserError
from tests.process import callout
from tests.records.paperwork import PAPERWORK
from tests.records.reading import read
from tests.rules.cast import GOING


def export(*arguments):
    return CliRunner().invoke(app, ["export", *arguments], catch_exceptions=False)


def test_with_no_arguments_every_record_of_the_latest_incident_is_written(stored):
    result = callout("export", SLACK_BOT_TOKEN="half of a set-up")
    assert result.returncode == 0, result.stderr
    paths = [Path(line) for line in result.stdout.splitlines()]
    assert [path.name for path in paths] == list(PAPERWORK)
    assert {path.parent for path in paths} == {Path("records/2026-03-16-1920-DRILL-2")}
    assert all(path.stat().st_size for path in paths)


def test_an_archived_incident_can_be_listed_and_written_to_another_folder(stored):
    _, search, drill = export("--list").stdout.splitlines()
    assert search.split()[:6] == ["1", "2026-03-14", "17:20", "1", "333", "closed"]
    assert "DRILL Practice" in drill
    export("1", "--folder", "for the board")
    assert Path("for the board/2026-03-14-1720-incident-1/ics-309.pdf").exists()


def test_one_record_goes_to_standard_output(stored):
    assert json.loads(export("1", "--json").stdout)["title"] == "Overdue hiker, Old Rag"
    assert export("1", "--print", "ics-211.csv").stdout.startswith("incident,agency,")
    assert "Elena Zúñiga" in read(".pdf", export("1", "--print", "ics-309.pdf").stdout_bytes)
    assert not Path("records").exists()


def test_hours_leave_out_drills_and_can_be_limited_to_a_period(stored):
    result = export("--hours", "--since", "2026-03-14", "--until", "2026-03-16")
    assert "Noor Rahimi,BRMRG,1,0.50,0.50,0.00,1.00" in result.stdout.splitlines()
    assert "leaving out 1 drill" in result.stderr
    assert "Noor" in export("--hours", "--until", "2026-03-14").stdout
    assert "Noor" not in export("--hours", "--since", "2026-03-15").stdout


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["7"], "--list"),
        (["9" * 30], "--list"),
        (["7", "--hours"], "--list"),
        (["--print", "211"], "ics-211.csv"),
        (["--json", "--list"], "Give one"),
        (["--since", "2026-01-01"], "--hours"),
        (["--hours", "--since", "2026-02-01", "--until", "2026-01-01"], "Swap"),
        (["--folder", "callout.db"], "Cannot write"),
    ],
)
def test_a_mistake_is_explained(stored, arguments, advice):
    with pytest.raises(UserError, match=advice):
        export(*arguments)


def test_a_wrong_database_path_is_named_and_not_created():
    with pytest.raises(UserError, match="CALLOUT_DB"):
        export()
    assert not Path("callout.db").exists()


async def test_an_incident_with_a_status_map_has_it_among_its_records(net):
    await net.play(*GOING, "Celia: /callout map base 38.5513, -78.3142")
    result = callout("export", "--print", "map.geojson", CALLOUT_DB=net.simulation.path)
    [base] = json.loads(result.stdout)["features"]
    assert base["geometry"]["coordinates"] == [-78.3142, 38.5513]
    assert "map.gpx" in callout("export", CALLOUT_DB=net.simulation.path).stdout
