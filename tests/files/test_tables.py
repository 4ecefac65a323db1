import zipfile
from datetime import date

import pytest

from bot.errors import UserError
from bot.files.tables import read_tables
from tests.files.files import saved, workbook


def recognise(heading):
    return heading.lower() if heading.lower() in ("item", "count") else None


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"] = change(parts["xl/worksheets/sheet1.xml"])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def test_any_list_is_read_as_text_under_its_headings_with_a_spreadsheets_row_numbers():
    rows = [
        ["Gear"],
        [],
        ["Item", "Count", "Bought"],
        ["Litter", 2.0, date(2026, 3, 14)],
        [],
        ["Rope", "=1+1"],
    ]
    [table] = read_tables(workbook(Cache=rows), recognise)
    assert [(column.heading, column.key) for column in table.columns] == [
        ("Item", "item"),
        ("Count", "count"),
        ("Bought", None),
    ]
    assert table.rows == [(4, ["Litter", "2", "2026-03-14"]), (6, ["Rope", "#UNCALCULATED!"])]


def test_a_file_is_read_by_its_content_and_not_its_name():
    disguised = saved(workbook(Cache=[["Item"], ["Rope"]]).read_bytes(), "list.csv")
    for path in (disguised, saved("Item\nRope\n", "list.xlsx")):
        assert read_tables(path, recognise)[0].rows == [(2, ["Rope"])]


def test_a_sheet_that_understates_its_size_is_read_whole():
    path = workbook(Cache=[["Item"], ["Rope"], ["Litter"]])
    [table] = read_tables(rewritten(path, lambda xml: xml.replace(b"A1:A3", b"A1:A1")), recognise)
    assert len(table.rows) == 2


def test_fifty_thousand_rows_are_read_and_one_more_is_refused():
    text = "item\n" + "rope\n" * 50_000
    assert len(read_tables(saved(text), recognise)[0].rows) == 50_000
    with pytest.raises(UserError, match="over 50,000 rows"):
        read_tables(saved(text + "rope"), recognise)


@pytest.mark.parametrize(
    ("filler", "times", "cause"),
    [
        (b" ", 61_000_000, "too large once unpacked"),
        (b"<c/>", 5_100_000, "too large once unpacked"),
        (b"<row><c><v>1</v></c></row>", 60_000, "over 50,000 rows"),
        (b'<row r="2000000000"><c><v>1</v></c></row>', 1, "over 50,000 rows"),
        (b"<row", 1, "damaged"),
    ],
)
def test_a_small_workbook_that_would_take_long_to_read_is_refused(filler, times, cause):
    end = b"</sheetData>"
    path = rewritten(workbook(Cache=[["Item"]]), lambda xml: xml.replace(end, filler * times + end))
    with pytest.raises(UserError, match=cause):
        read_tables(path, recognise)


def test_a_workbook_that_defines_xml_entities_is_refused():
    path = rewritten(workbook(Cache=[["Item"]]), lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml)
    with pytest.raises(UserError, match="damaged"):
        read_tables(path, recognise)


@pytest.mark.parametrize(
    ("start", "length", "cause"),
    [
        (b"", 0, "is empty"),
        (b"item\n", 20_000_001, "over 20 MB"),
        (b"item\n", 200_000, "row 2: a cell is far too long"),
        (b"\xd0\xcf\x11\xe0", 99, "old Excel file"),
        (b"%PDF", 99, "a PDF"),
        (b"PK\x03\x04", 99, "damaged"),
    ],
)
def test_the_wrong_file_is_refused_as_what_it_is(start, length, cause):
    with pytest.raises(UserError, match=cause):
        read_tables(saved(start.ljust(length, b"x")), recognise)
