"""Plain words for what came with a message. Nothing is ever downloaded."""

from collections import Counter
from collections.abc import Iterable

from bot.model.phrases import counted, listed

PHOTO, VOICE_CLIP, VIDEO, FILE = "photo", "voice clip", "video", "file"
# For a provider that says only that there is something.
UNKNOWN = "photo or file"
_BY_TYPE = {"image": PHOTO, "audio": VOICE_CLIP, "video": VIDEO, "": UNKNOWN}


def kind_of(media_type: str) -> str:
    """The kind of attachment that a MIME type stands for."""
    return _BY_TYPE.get(media_type.partition("/")[0].lower(), FILE)


def described(kinds: Iterable[str]) -> str:
    """Words such as "a photo" or "2 photos and a video". Empty for nothing."""
    return listed(_several(kind, count) for kind, count in Counter(kinds).items())


def _several(kind: str, count: int) -> str:
    if count == 1:
        return f"a {kind}"
    return f"{count} photos or files" if kind == UNKNOWN else counted(count, kind)
