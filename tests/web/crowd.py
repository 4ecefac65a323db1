"""A conference of invented members at full size."""

from itertools import product

from bot.model.members import Member

FIRST = "Ada Ben Cleo Dov Esme Finn Gita Hugo Iris Jude Kai Lena Milo Nia Omar Pia Rex Sana Theo Una"
LAST = "Ash Birch Cedar Dale Elm Fern Glen Heath Ivy Jay Knoll Larch Moss North Oak Pine Quill Reed Sage Yew"


def crowd(conference, size=400):
    """Member 0 is an AO, 1 an IC and 2 a DS. The next nine are the GDOs."""
    levels = ["FTM", "FTL", "FTM", "CQ", "FTM", "CQ", "FTL", "IS"]
    posts = [("IS", ("AO",)), ("IC", ()), ("IS", ("DS",))] + [("FTL", ("GDO",))] * len(conference.groups)
    names = [f"{first} {last}" for last, first in product(LAST.split(), FIRST.split())][:size]
    return [
        Member(
            name,
            conference.groups[n % len(conference.groups)].name,
            *(posts[n] if n < len(posts) else (levels[n % len(levels)], ())),
            phone=f"+1{(434, 540, 703, 804)[n // 100]}55501{n % 100:02}",
            telegram=str(7000000 + n),
        )
        for n, name in enumerate(names)
    ]
