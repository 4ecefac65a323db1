"""What a flood of answers does to Slack's acknowledgements, and to a find."""

import asyncio
from itertools import accumulate
from random import Random

from benchmarks.crowd import ANSWERS, crowd
from benchmarks.figures import Figure, p99
from benchmarks.installation import CALLOUT, LATENCY, installed, wait_for
from bot.model.members import Member, Via

ANSWERS_A_SECOND = 100
MODES = {"socket": "Socket Mode", "http": "HTTP"}


async def _acknowledgement(mode: str, seed: int) -> float:
    """The answers start with the command, sooner than people could, so that they meet all of the fan-out."""
    random = Random(seed)
    texted, answering = crowd(400, Via.SMS), crowd(400, Via.SLACK)
    async with installed(texted + answering, slack_mode=mode) as site:

        async def answer(member: Member, after: float, words: str, as_command: bool) -> None:
            await asyncio.sleep(after)
            if as_command:
                await site.slack.command(member.slack, f"/avail {words}")
            else:
                await site.slack.dm(member.slack, words)

        await site.command(CALLOUT)
        times = accumulate(random.expovariate(ANSWERS_A_SECOND) for _ in answering)
        await asyncio.gather(
            *(
                answer(member, after, random.choice(ANSWERS), random.random() < 0.5)
                for member, after in zip(answering, times, strict=True)
            )
        )
        await site.reached(texted, Via.SMS, "333")
        assert len(site.slack.ack_seconds) == 1 + len(answering), "Some were never acknowledged."
        return p99(site.slack.ack_seconds) * 1000


async def acknowledgements(runs: int) -> list[Figure]:
    return [
        Figure(
            f"Slack acknowledgement under load, {name}: p99",
            [await _acknowledgement(mode, seed) for seed in range(runs)],
            "ms",
            100,
        )
        for mode, name in MODES.items()
    ]


async def _find(seed: int, *, flooded: bool) -> float:
    random = Random(seed)
    members = crowd(400, Via.SMS)
    driver = next(member for member in members if not member.roles and member.level != "IC")
    async with installed(members, limits=True) as site:
        await site.command(CALLOUT)
        await wait_for("the first text", lambda: site.twilio.texts)
        await site.twilio.text(driver.phone, "enroute")
        # The find then falls anywhere between two texts.
        await asyncio.sleep(1 + random.random())
        if flooded:
            others = [member for member in members if member is not driver]
            await asyncio.gather(*(site.twilio.text(m.phone, random.choice(ANSWERS)) for m in others))
        began = await site.command("/callout find 1")
        return await site.reached([driver], Via.SMS, "444") + LATENCY - began


async def finds(runs: int) -> list[Figure]:
    work = "Find to the first 444, behind a full SMS queue"
    return [
        Figure(work, [await _find(seed, flooded=False) for seed in range(runs)], "s", 1),
        Figure(
            f"{work} and 399 answers sent at once",
            [await _find(seed, flooded=True) for seed in range(runs)],
            "s",
            1,
        ),
    ]
