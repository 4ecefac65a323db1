import re

from bot.chat.slack.payloads import SHORTCUTS
from bot.settings.conference_file import DEFAULTS

MANIFEST = (DEFAULTS / "slack-manifest.yaml").read_text(encoding="utf-8")


def test_the_manifest_registers_the_commands_that_the_adapter_knows():
    assert re.findall(r"- command: (\S+)", MANIFEST) == ["/callout", *SHORTCUTS]


def test_every_command_sends_mentions_as_ids_and_has_an_address_for_http():
    assert MANIFEST.count("should_escape: true\n      # url: ") == MANIFEST.count("- command:")
