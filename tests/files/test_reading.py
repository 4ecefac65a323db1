import csv
import io
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from bot.errors import UserError
from bot.files.roster import read_roster
from bot.files.roster.listing import canonical_csv
from bot.files.roster.reading import read_listing
from bot.model.members import Member
from bot.model.refusal import Refused
from bot.protocol.roster.fields import FieldReader
from bot.settings.conference_file import SAMPLE_ROSTER
from tests.files.files import HEADER, ROWS, SAMPLE, as_csv, saved, workbook


@pytest.fixture
def clean(conference):
    return read_roster(SAMPLE_ROSTER, conference)


@pytest.fixture
def read(conference):
    return lambda text, **options: read_listing(saved(text), conference, **options)


@pytest.fixture
def refusal(read):
    def refusal(text, **options):
        with pytest.raises(UserError) as error:
            read(text, **options)
        return str(error.value)

    return refusal


def hand_kept(conference):
    yield from (["Callout list", None, "Team"], [], ["Updated March 2026"])
    yield [
        "Last",
        "First",
        "Team",
        "Cert",
        "Roles",
        "PIN #",
        "Mobile #",
        "E-mail",
        "Slack ID",
        "Telegram",
        "Pager",
    ]
    for name, group, level, roles, pin, phone, email, slack, telegram, pager in ROWS:
        numbers = [int(text) if text else None for text in (pin, phone[2:], telegram)]
        spelled = conference.training_level(level).name.title()
        yield [*name.split()[::-1], group, spelled, roles, *numbers[:2], email, slack, numbers[2], pager]
        yield []
    yield ["Total", len(ROWS)]


def test_the_sample_prints_as_its_own_cells_sorted_by_name(clean):
    assert list(csv.reader(io.StringIO(canonical_csv(clean)))) == [HEADER, *sorted(ROWS)]
    assert [member.name for member in clean] == [row[0] for row in ROWS]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize("separator", ",;\t|")
def test_any_common_encoding_and_separator_gives_the_same_roster(read, clean, encoding, separator):
    assert read(as_csv([HEADER, *ROWS], delimiter=separator).encode(encoding)).members == clean


@pytest.mark.parametrize(
    "content",
    [
        SAMPLE.replace("\n", "\r"),
        "sep=,\n" + SAMPLE + ",,,,\n\x1a",
        SAMPLE.replace(",", ", "),
        SAMPLE.replace("Farid", ",".join(HEADER).upper() + "\nFarid"),
        SAMPLE + ",".join(ROWS[0]),
        SAMPLE.encode().replace("ö".encode(), b"\xf6"),
        SAMPLE.encode().decode("cp1252"),
        SAMPLE.replace(",001,", ',="001",'),
        as_csv(row[::-1] for row in [HEADER, *ROWS]),
        as_csv([[*HEADER, "Notes"], *([*row, 'two\nlines, "quoted"'] for row in ROWS)]),
    ],
    ids=range(10),
)
def test_what_editors_and_spreadsheets_do_to_a_file_changes_nothing(read, clean, content):
    assert read(content).members == clean


def test_a_hand_kept_list_reads_the_same_as_csv_and_as_xlsx(conference, read, clean):
    rows = list(hand_kept(conference))
    assert read(as_csv(rows)).members == clean
    assert read_roster(workbook(Notes=[["Ask Wade"]], Sheet1=rows), conference) == clean


@pytest.mark.parametrize(
    ("name", "page"), [("Łucja Wałęsa", "cp1250"), ("María García", "mac_roman"), ("Мария Иванова", "cp1251")]
)
def test_a_guessed_code_page_is_named_with_a_name_to_check(read, name, page):
    listing = read(f"name,group,level\n{name},SMRG,IC\n".encode(page))
    assert listing.members[0].name == name
    assert f"read as {page}. Check {name}" in listing.notes[0]


def test_a_d4h_export_gives_groups_and_levels_from_its_list_and_leaves_out_those_not_operational(read):
    listing = read(
        "\ufeffName,Status,Home Phone,Mobile Phone,Work Phone,Groups\n"
        '"Whitlock, Gale",Operational,434-555-0190,434-555-0111,,"Rope, BRMRG, FTM, FTL, GDO"\n'
        '"Greer, Otis",Operational,434-555-0116,,434-555-0191,BRMRG\n'
        '"Kovac, Petra",Non-Operational,,434-555-0117,,BRMRG\n'
        '"Rahimi, Noor",Observer,,434-555-0115,,\n',
        level="CQ",
    )
    assert listing.members == [
        Member("Gale Whitlock", "BRMRG", "FTL", ("GDO",), phone="+14345550111"),
        Member("Otis Greer", "BRMRG", "CQ", phone="+14345550116"),
    ]
    notes = "\n".join(listing.notes)
    assert "may not take texts: Otis Greer" in notes
    assert "'Non-Operational': Kovac, Petra (row 4)" in notes


@pytest.mark.parametrize(
    "header",
    [
        "First Name,Last Name,Labels,E-mail 1 - Value,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label",
        "Given Name,Family Name,Group Membership,E-mail 1 - Value,Phone 1 - Type,Phone 1 - Value,"
        "Phone 2 - Type",
    ],
)
def test_google_contacts_give_the_number_labelled_mobile(read, header):
    row = (
        "Lev,Abramov,* myContacts ::: SMRG ::: FTL,lev@example.org ::: l@example.com,Home,4345550190,* Mobile"
    )
    assert read(f"{header},Phone 2 - Value\n{row},434-555-0113\n").members == [
        Member("Lev Abramov", "SMRG", "FTL", phone="+14345550113", email="lev@example.org")
    ]


def test_a_slack_export_leaves_out_bots_and_the_deactivated_and_makes_no_administrators(read):
    listing = read(
        "username,email,status,billing-active,has-2fa,has-sso,userid,fullname,displayname\n"
        "lev,lev@example.org,Admin,1,0,0,U00000013,Lev Abramov,lev\n"
        "rosa,rosa@example.org,Member,0,0,0,U00000019,,Rosa D\n"
        "callout,,Bot,0,0,0,U00000098,Callout,\n"
        "old,old@example.org,Deactivated,0,0,0,U00000099,Old Hand,\n",
        group="smrg",
        level="cq",
    )
    assert listing.members == [
        Member("Lev Abramov", "SMRG", "CQ", email="lev@example.org", slack="U00000013"),
        Member("Rosa D", "SMRG", "CQ", email="rosa@example.org", slack="U00000019"),
    ]


@pytest.mark.parametrize("phone", ["Cell/Text", "Contact #", "mobile_number", "Best Phone", "Phone (cell)"])
def test_a_teams_own_headings_are_known_by_their_keyword(read, phone):
    text = (
        f"Member Name,ASRC Group,Level of Training,Cell Carrier,{phone}\nLev Abramov,SMRG,FTL,Acme,4345550113"
    )
    assert read(text).members == [Member("Lev Abramov", "SMRG", "FTL", phone="+14345550113")]


def test_an_emergency_contacts_number_is_never_taken_for_the_members(read):
    listing = read("Name,Team,Cert,Phone (emergency),Member #\nLev Abramov,SMRG,FTL,434-555-0190,7\n")
    assert listing.members == [Member("Lev Abramov", "SMRG", "FTL")]
    assert listing.notes == [
        "Columns not read: Phone (emergency) and Member #.",
        "The file gives no way to reach: Lev Abramov.",
    ]


def test_a_heading_row_or_a_sheets_name_gives_the_group(conference, read):
    head, lev, mina = ["Name", "Level"], ["Lev Abramov", "FTL"], ["Mina Sato", "FTL"]
    expected = [Member("Lev Abramov", "SMRG", "FTL"), Member("Mina Sato", "TSAR", "FTL")]
    assert read(as_csv([head, ["SMRG"], lev, ["TSAR"], mina])).members == expected
    assert read(as_csv([["SMRG"], head, lev, [], ["TSAR"], head, mina])).members == expected
    assert read_roster(workbook(SMRG=[head, lev], TSAR=[head, mina]), conference) == expected


def test_of_two_sheets_of_people_neither_is_guessed(conference, clean):
    former = [HEADER, ["Old Hand", "SMRG", "IC"]]
    with pytest.raises(UserError, match="sheets Y2025 and Y2026"):
        read_roster(workbook(Y2025=former, Y2026=[HEADER, *ROWS]), conference)
    assert read_roster(workbook(Former=former, Roster=[HEADER, *ROWS]), conference) == clean
    assert read_roster(workbook(["Y2025"], Y2025=former, Y2026=[HEADER, *ROWS]), conference) == clean


def test_every_problem_is_named_at_once_by_row_and_column(refusal):
    text = "Title\n\n" + SAMPLE.replace("phone", "Cell").replace("+14345550102", "555").replace(
        ",004,", ",3,"
    )
    first, second = refusal(text).splitlines()
    assert first.startswith("roster.csv, row 5, column Cell: '555' is not a phone number")
    assert second.startswith("roster.csv, row 7, column pin: PIN 003 belongs to Celia Marchetti (row 6)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            SAMPLE.replace("U00000002", "U00000001"),
            "row 3, column slack: Slack id U00000001 belongs to Avery",
        ),
        (SAMPLE.replace("7000014", "7000007"), "Telegram id 7000007 belongs to Greta"),
        (SAMPLE.replace("Otis Greer", "elena zuniga"), "already a Elena Zúñiga (row 6)"),
        (SAMPLE.replace("Otis Greer", ""), "row 17, column name: It is empty"),
        (SAMPLE.replace("Otis Greer", "#REF!"), "spreadsheet's error"),
        (SAMPLE.replace("Greer,BRMRG,FTM", "Greer,BRMRG,"), "row 17, column level: Otis Greer has no level"),
        (SAMPLE.replace("Vera Lund", "Lund, Vera"), "row 24: it has more cells than the header"),
        (SAMPLE.replace("Otis", '"Otis'), 'row 17: a quotation mark (") is never closed'),
        ("name,level,level,group\nLev Abramov,IC,CQ,SMRG", "Two columns have this heading"),
        ('name,level,groups\nLev Abramov,IC,"SMRG, TSAR"', "is in SMRG and TSAR"),
        ("name,phone\nLev Abramov,4345550113", "--group MARG --level CQ"),
        ("name,group,level\n" + "Lev Abramov,SMRG,chief\n" * 99, "more problems than these 20"),
        (SAMPLE.partition("\n")[2], "no header row"),
        (SAMPLE.partition("\n")[0], "lists no active members"),
    ],
    ids=range(14),
)
def test_what_cannot_be_read_for_certain_is_refused(refusal, text, cause):
    assert cause in refusal(text)


def test_a_wrong_option_is_named(refusal):
    assert refusal(SAMPLE, group="nowhere").startswith("--group: 'nowhere' is not a group")


def test_a_household_may_share_a_phone(read):
    members = read(SAMPLE.replace("+14345550117", "+14345550116")).members
    assert [m.name for m in members if m.phone == "+14345550116"] == ["Otis Greer", "Petra Kovac"]


def test_optional_columns_are_printed_only_when_somebody_has_one(read, clean):
    members = [replace(clean[0], skills=("EMT", "K9"), gdo_order=2), clean[1]]
    text = canonical_csv(members)
    assert text.partition("\n")[0].endswith(",pager,skills,gdo_order")
    assert read(text).members == members


@pytest.mark.parametrize("name", ['=HYPERLINK("a","b")', "+cmd|a", "-2+a", "@SUM(A1)", "'=a"])
def test_a_formula_is_exported_as_text_and_imports_again_unchanged(read, name):
    members = [Member(name, "SMRG", "IC", email="=a@example.org")]
    text = canonical_csv(members)
    [_, row] = csv.reader(io.StringIO(text))
    assert (row[0], row[6]) == (f"'{name}", "'=a@example.org")
    assert read(text).members == members


@given(
    name=st.text("ab ,.'\"=-;|\té0", max_size=12) | st.text(max_size=12),
    skills=st.text("ab ,;=-", max_size=8),
)
def test_whatever_may_be_stored_survives_an_export_and_an_import(conference, name, skills):
    fields = FieldReader(conference)
    try:
        member = Member(fields.read("name", name), "SMRG", "IC", skills=fields.read("skills", skills))
    except Refused:
        assume(False)
    assume(member.name)
    assert read_roster(saved(canonical_csv([member])), conference) == [member]


@given(at=st.integers(0, len(SAMPLE)), damage=st.binary(max_size=8), cut=st.integers(0, 40))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(conference, at, damage, cut):
    data = SAMPLE.encode()
    try:
        result = read_roster(saved(data[:at] + damage + data[at + cut :]), conference)
    except UserError as error:
        result = str(error).startswith("roster.csv")
    assert result
