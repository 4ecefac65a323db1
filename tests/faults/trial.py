"""Tries one message on a private copy of a scenario's state, which is quick enough to do by the thousand."""

import re
from dataclasses import replace

from bot.handlers import entry
from bot.model.events import Said
from bot.model.messages import Sender
from bot.model.refusal import Refused
from bot.store.state import Snapshot

_FORBIDDEN = re.compile(r"Only\b.*\bcan\b", re.DOTALL)


class Moment:
    def __init__(self, net):
        self._turn = net.simulation.engine.view()
        self._snapshot = Snapshot.of(self._turn.world)

    def command(self, name, text, fields=None):
        return self.say(name, f"/callout {text}", fields)

    def say(self, name, text, fields=None):
        """On Slack. With no name, from a stranger."""
        fresh = {part: [] for part in ("pages", "entries", "stops", "lookups", "saved")}
        turn = replace(self._turn, world=self._snapshot.world(), **fresh)
        address = turn.roster.named(name).slack if name else "U99999999"
        return Trial(turn, self._snapshot, Said(via="slack", address=address, text=text, fields=fields))


class Trial:
    def __init__(self, turn, before, said):
        self.turn, self.form = turn, entry.form_for(turn, said)
        self._before = before
        try:
            entry.Arrival(said, turn.now).handle(turn)
        except Refused as refusal:
            self.reply, self.paged, self.changed = str(refusal), [], False
            return
        entry.settle(turn)
        self.reply = "\n".join(page.message.text for page in turn.pages if isinstance(page.to, Sender))
        self.paged = [page for page in turn.pages if not isinstance(page.to, Sender)]
        after = Snapshot.of(turn.world)
        self.changed = bool(after.changed_since(before) or after.deadlines != before.deadlines or turn.saved)
        if self.changed:
            # What cannot be shown on the board, or read back after a restart, is a fault too.
            entry.refresh_boards(turn, after.changed_since(before))
            after.world()

    @property
    def answered(self):
        return bool(self.reply or self.turn.lookups or self.turn.author in [page.to for page in self.paged])

    @property
    def fields_changed(self):
        """The names of the fields that changed in any incident."""
        before = self._before.world().incidents
        after = self.turn.world.incidents
        return {name for key in after for name, value in after[key] if value != getattr(before[key], name)}

    @property
    def harmless(self):
        return not (self.paged or self.changed or self.form)

    @property
    def forbidden(self):
        return self.harmless and bool(_FORBIDDEN.match(self.reply))
