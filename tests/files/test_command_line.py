import sqlite3
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli import app, roster
from tests.files.files import HEADER, ROWS, SAMPLE, as_csv, saved, without
from tests.process import callout

CANONICAL = as_csv([HEADER, *sorted(ROWS)], lineterminator="\n")


def run(*arguments, answer=""):
    return CliRunner().invoke(app, ["roster", *map(str, arguments)], input=answer)


def test_check_prints_only_csv_and_makes_no_database():
    result = callout("roster", "check", saved(SAMPLE.encode("cp1252")))
    assert (result.returncode, result.stdout) == (0, CANONICAL)
    assert "read as cp1252" in result.stderr
    assert not Path("callout.db").exists()


def test_a_wrong_file_exits_with_the_cause_and_no_traceback():
    result = callout("roster", "import", "missing.csv")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == "Cannot read missing.csv: No such file or directory. Check the path.\n"


def test_export_before_any_import_says_so():
    result = run("export")
    assert result.stdout == ",".join(HEADER) + "\n"
    assert "No roster is stored" in result.stderr


def test_an_import_that_removes_nobody_asks_nothing():
    assert "24 added" in run("import", saved(without("Otis") + ",".join(ROWS[15]))).stdout
    assert run("export").stdout == CANONICAL
    result = run("import", saved(SAMPLE.replace("Greer,BRMRG,FTM", "Greer,BRMRG,FTL")))
    assert result.stdout == (
        "Change  Otis Greer: level FTM -> FTL\n"
        "Imported: 0 added, 1 changed, 0 removed, 23 unchanged. The roster now has 24.\n"
    )


@pytest.mark.parametrize(
    ("flags", "answer", "removed"),
    [((), "", False), ((), "n\n", False), ((), "Y\n", True), (["--yes"], "", True)],
)
def test_removal_waits_for_a_yes(flags, answer, removed):
    run("import", saved(SAMPLE))
    result = run("import", saved(without("Otis")), *flags, answer=answer)
    assert "Remove  Otis Greer" in result.stdout
    assert ("Otis" not in run("export").stdout) == removed == (result.exit_code == 0)
    assert removed or "--yes" in str(result.exception)


def test_the_database_is_free_during_the_question_and_the_yes_covers_only_who_was_shown(monkeypatch):
    def someone_joins_meanwhile(number):
        connection = sqlite3.connect("callout.db", timeout=0, isolation_level=None)
        connection.execute("UPDATE members SET retired = 0")
        connection.close()

    run("import", saved(SAMPLE))
    run("import", saved(without("Tess")), "--yes")
    monkeypatch.setattr(roster, "_confirm_removal", someone_joins_meanwhile)
    result = run("import", saved(without("Tess", "Otis")))
    assert "changed while you were asked" in str(result.exception)
    assert run("export").stdout == CANONICAL
