"""The docs against the code. `python -m tests.core.test_docs` rewrites the tables in docs/commands.md."""

import re
from pathlib import Path

import pytest

from bot.handlers.conversation.registry import BY_VERB, SECTIONS
from bot.model.codes import CODES
from bot.model.conference import Conference, Times
from bot.settings.conference_file import load_conference

ROOT = Path(__file__).parents[1]
COMMANDS = ROOT / "docs" / "commands.md"
PAGES = [ROOT / "README.md", ROOT / "ARCHITECTURE.md", *sorted((ROOT / "docs").glob("*.md"))]
TABLES_START = "## Everyone\n"


def read(path):
    return path.read_text(encoding="utf-8")


def tables():
    lines = []
    for section, commands in SECTIONS.items():
        lines += [f"## {section}", "", "| `/callout ...` | To | Who | Also |", "|---|---|---|---|"]
        for command in commands:
            usage = f"{command.verb} {command.usage}".strip().replace("|", "\\|")
            also = ", ".join(f"`{alias}`" for alias in command.aliases)
            lines.append(f"| `{usage}` | {command.does} | {command.may.who} | {also} |")
        lines.append("")
    return "\n".join(lines)


def test_the_command_reference_is_the_code():
    assert TABLES_START + read(COMMANDS).partition(TABLES_START)[2] == tables()


def test_no_two_commands_share_a_word_and_none_is_an_sms_keyword():
    words = [word for section in SECTIONS.values() for c in section for word in (c.verb, *c.aliases)]
    assert len(words) == len(set(words))
    assert not {"stop", "stopall", "unsubscribe", "cancel", "end", "quit", "revoke", "optout"} & set(words)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_that_a_page_shows_exists_and_every_link_leads_somewhere(page):
    verbs = re.findall(r"(?<![\w/])/callout (?:\d-)?([a-z]+|\d{3})\b", read(page))
    assert [verb for verb in verbs if verb not in BY_VERB] == []
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", read(page))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in read(PAGES[0])] == []


def test_every_key_of_the_configuration_is_explained():
    text = read(ROOT / "docs" / "configuration.md")
    assert [key for key in (*Conference.model_fields, *Times.model_fields) if f"`{key}`" not in text] == []


def test_the_shipped_times_are_the_defaults():
    assert load_conference().times == Times()


def test_every_pager_code_is_explained():
    assert [code for code in CODES if code not in read(ROOT / "docs" / "pager-codes.md")] == []


if __name__ == "__main__":
    COMMANDS.write_text(read(COMMANDS).partition(TABLES_START)[0] + tables(), encoding="utf-8")
