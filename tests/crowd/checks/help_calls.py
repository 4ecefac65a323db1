"""3. Every call for help that reaches the bot is sent to a person within a minute."""

from tests.crowd import cast
from tests.crowd.checks.allowances import deadline, desk

LIMIT = 60


def check(truth):
    for call in truth.calls_for_help:
        search = truth.stay(call.name, call.at).search
        readers = [desk(search, call.at), cast.GDOS[truth.groups[call.name]]]
        # Either is a person, so the clock stands only while neither can be sent anything.
        due = min(deadline(truth, [reader], call.at, LIMIT) for reader in readers)
        if not any(_passes_on(message, call) for message in truth.sent if call.at <= message.at <= due):
            yield due, f'{call.name} wrote "{call.words or "N"}" and needs help, and nobody was sent it.'


def _passes_on(message, call):
    text = message.text.lower()
    words = call.words.lower() in text if call.words else "needs a person" in text
    return message.to in cast.MEMBERS and message.to != call.name and call.name in message.text and words
