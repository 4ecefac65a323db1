"""A drill as people read it."""

from rich.console import Console
from rich.text import Text

from bot.drill.simulation import Sent
from bot.model.members import CHAT


def show(console: Console, sent: list[Sent]) -> None:
    """One entry for all who got the same words on the same route at the same time."""
    alike: dict[tuple[object, ...], list[Sent]] = {}
    for one in sent:
        channel = one.to.startswith("#")
        alike.setdefault((one.at, one.text, channel, "chat" if one.via in CHAT else one.via), []).append(one)
    for same in alike.values():
        first = same[0]
        names = ", ".join(dict.fromkeys(one.to.split()[0] for one in same))
        vias = "/".join(dict.fromkeys(one.via for one in same))
        console.print(
            Text.assemble((f"  {first.at:%H:%M} ", "dim"), (f"to {names}", "cyan"), (f" by {vias}", "dim"))
        )
        body = Text(first.text)
        if first.via in CHAT and first.message.buttons:
            body.append("\n" + " ".join(f"[{button.label}]" for button in first.message.buttons), "green")
        for line in body.wrap(console, max(20, console.width - 8)):
            line.rstrip()
            console.print(Text(" " * 8) + line)
