"""Lays the map's features out in a frame, with each label where it covers least."""

from dataclasses import dataclass
from typing import NamedTuple

from bot.files.maps.features import Feature, centre
from bot.model.phrases import excerpt
from bot.protocol.core.turn import Turn
from bot.web.scene.frame import Frame, Spot

# Half a symbol, and an estimate of a label's size, in pixels.
_RADIUS, _LETTER, _LINE = 13, 6.6, 16
# A label that would hide more square pixels than this is left out. Hovering still shows it.
_CROWDED = 120


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(spot: Spot, width: float, height: float) -> "Rect":
        return Rect(spot.x - width / 2, spot.y - height / 2, spot.x + width / 2, spot.y + height / 2)

    def overlap(self, other: "Rect") -> float:
        across = min(self.right, other.right) - max(self.left, other.left)
        return max(across, 0) * max(min(self.bottom, other.bottom) - max(self.top, other.top), 0)


@dataclass
class Drawn:
    feature: Feature
    spots: list[Spot]
    label: str
    label_at: Spot
    width: float = 0

    @property
    def path(self) -> str:
        return " ".join(f"{spot.x},{spot.y}" for spot in self.spots)


def _label(turn: Turn, feature: Feature) -> str:
    if feature.kind == "team":
        return f"{turn.clock(feature.at)}{', overdue' if feature.progress else ''}"
    if feature.kind == "clue":
        return excerpt(feature.description, 22)
    return (
        "" if feature.kind == "track" or feature.title in ("Base", "Helispot") else excerpt(feature.title, 26)
    )


def lay_out(turn: Turn, frame: Frame, features: list[Feature]) -> list[Drawn]:
    drawn = [
        Drawn(f, [frame.spot(p) for p in f.points], _label(turn, f), frame.spot(centre(f.points)))
        for f in features
    ]
    symbols = [item for item in drawn if len(item.spots) == 1 and item.feature.kind != "task"]
    taken = [Rect.around(item.spots[0], 2 * _RADIUS, 2 * _RADIUS) for item in symbols]
    # The scale bar.
    taken.append(Rect(0, frame.height - 44, 200, frame.height))
    whole = Rect(24, 16, frame.width, frame.height)
    for item in sorted(drawn, key=lambda item: (item.feature.kind != "task", len(item.spots) > 1)):
        if not item.label:
            continue
        boxed = item.feature.kind == "task"
        item.width = len(item.label) * (10 if boxed else _LETTER) + (12 if boxed else 6)
        height = 24 if boxed else _LINE
        across, down = item.width / 2 + _RADIUS + 2, height / 2 + _RADIUS + 1
        offsets = [(0.0, 0.0)] if boxed or len(item.spots) > 1 else []
        offsets += [(across, 0), (-across, 0), (0, down), (0, -down)]
        offsets += [(x * across, y * down) for x in (0.9, -0.9) for y in (0.9, -0.9)]
        spots = [Spot(round(item.label_at.x + x, 1), round(item.label_at.y + y, 1)) for x, y in offsets]
        rects = [Rect.around(spot, item.width, height) for spot in spots]
        near = [other for other in taken if other.overlap(Rect.around(item.label_at, 4 * across, 4 * down))]
        costs = [
            sum(map(rect.overlap, near)) + 2 * (rect.overlap(rect) - rect.overlap(whole)) for rect in rects
        ]
        best = min(range(len(costs)), key=lambda index: round(costs[index]))
        if costs[best] > _CROWDED and not boxed:
            item.label = ""
            continue
        item.label_at = spots[best]
        taken.append(rects[best])
    return drawn
