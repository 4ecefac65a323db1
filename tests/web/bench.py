"""What open boards cost a callout: `python -m tests.web.bench`.

The transports are simulated and unpaced, and the viewers share the process: the worst case.
"""

import asyncio
import contextlib
import statistics
import sys
from time import monotonic

from bot.settings.conference_file import load_conference
from tests.scenario import open_scenario
from tests.web.crowd import crowd
from tests.web.wall import open_wall

ROUNDS = 5


async def _read(events, arrivals):
    async for news in events:
        arrivals.append((monotonic(), news))


async def measure(viewers):
    conference = load_conference()
    names = [member.name for member in crowd(conference)]
    async with (
        open_scenario(conference, crowd(conference)) as net,
        open_wall(net) as wall,
        contextlib.AsyncExitStack() as stack,
    ):
        await net.say(names[0], "/callout 111 Overdue hiker")
        arrivals = [[] for _ in range(viewers)]
        # The first twelve have eleven different sights between them, which is all that there are.
        links = [await wall.link(name) for name in names[:viewers]]
        streams = await asyncio.gather(*(stack.enter_async_context(wall.watching(link)) for link in links))
        for events, theirs in zip(streams, arrivals, strict=True):
            stack.callback(asyncio.create_task(_read(events, theirs)).cancel)
        await asyncio.sleep(1)
        began = monotonic()
        await net.say(names[0], "/callout 333")
        paged = monotonic()
        for name in names[12:212]:
            await net.say(name, "yes")
        answered = monotonic()
        await net.say(names[1], "/callout take ic")
        taken = monotonic()
        await asyncio.sleep(6 if viewers else 0)
        seen = [
            next(at for at, news in theirs if names[1] in news.get("board-duties", "")) for theirs in arrivals
        ]
        return paged - began, answered - paged, max(seen, default=taken) - taken


async def main():
    results = {0: [], 50: []}
    for _ in range(ROUNDS):
        for viewers, rounds in results.items():
            rounds.append(await measure(viewers))
    for viewers, rounds in results.items():
        paging, answers, update = map(statistics.median, zip(*rounds, strict=True))
        sys.stdout.write(
            f"{viewers} boards: 333 to 400 in {paging:.2f} s, 200 answers in {answers:.2f} s,"
            f" a change on every board in {update:.2f} s\n"
        )


if __name__ == "__main__":
    asyncio.run(main())
