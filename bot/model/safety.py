"""Calls for help, and words that need a person. Both are stored as JSON, so a new field needs a default."""

from datetime import datetime

from pydantic import BaseModel


class Emergency(BaseModel):
    number: int
    member: int
    at: datetime
    # When the latest call for help was written.
    called_at: datetime | None = None
    # When it began to ring again, after someone had taken it.
    renewed_at: datetime | None = None
    # Everything that its sender has said since, oldest first.
    words: list[str]
    # Their companions and last position, as they stood when it was raised.
    whereabouts: str = ""
    on_scene: bool = False
    # The field team that an officer reported it for.
    team: str = ""
    # How often it has rung. Each round brings in more people.
    rounds: int = 0
    rung: list[int] = []
    unreached: list[int] = []
    taken_by: int | None = None
    taken_at: datetime | None = None
    closed_at: datetime | None = None
    outcome: str = ""

    @property
    def ringing(self) -> bool:
        return self.taken_by is None and self.closed_at is None


class Hints(BaseModel):
    """What could be made out of words that were not understood."""

    # The other members whom they name, unless they only thank them.
    others: list[int] = []
    of_a_trip: bool = False


class AttentionItem(BaseModel):
    """Something on the attention list. It is removed once a person has seen it, and the log keeps it."""

    number: int
    at: datetime
    # None for an agency, or a number that is not on the roster.
    member: int | None
    # Who wrote, with their number.
    sender: str
    words: str
    # It is from someone who may be out, so it is chased by phone.
    urgent: bool
    # Its writer is not tracked, and sounds as if they should be. It holds the close until it is seen.
    doubt: bool = False
    # The other members whom such words name.
    named: list[int] = []
    # The command that its words stand for. Once that is carried out, the item needs nobody.
    awaits: str = ""
    readers: list[int] = []
    chased: int = 0
    chased_at: datetime | None = None
