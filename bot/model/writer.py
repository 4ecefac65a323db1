"""The context in which a message is read."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import datetime

from bot.model.conference import Vocabulary
from bot.model.incident import Place


@dataclass(frozen=True)
class Writer:
    """What is known of whoever wrote a message. Names are folded, a word each."""

    vocabulary: Vocabulary | None = None
    name: Container[str] = ()
    others: Container[str] = ()
    place: Place = Place.READY
    # Their car was told to turn around.
    ordered_home: bool = False
    # The ETA that they last gave.
    eta: datetime | None = None


ANYONE = Writer()
