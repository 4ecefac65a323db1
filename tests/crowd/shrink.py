"""Makes a failing plan as small as it can be, and writes it as a drill script."""

import shutil
from dataclasses import replace

from tests.crowd import cast
from tests.crowd.checks import failures
from tests.crowd.play import play
from tests.crowd.stage import span


def shrink(plan, check):
    """Take away people, mishaps and later callouts while the same check fails. Returns the stage and failure.

    It changes the plan and not the script, so that the truth stays consistent with what people say.
    """

    def attempt(candidate):
        stage = play(candidate)
        return next(((stage, failure) for failure in failures(stage.truth) if failure.check == check), None)

    best = attempt(plan)
    for field in ("calls", "mishaps", "parts", "mishaps"):
        size = len(getattr(plan, field))
        while size:
            end = len(getattr(plan, field))
            while end > 0:
                items = getattr(plan, field)
                start = max(end - size, 0)
                # People's ways are listed by callout, so only the last one can go.
                allowed = field != "calls" or (start > 0 and end == len(items))
                smaller = replace(plan, **{field: items[:start] + items[end:]})
                if allowed and (found := attempt(smaller)):
                    plan, best = smaller, found
                end = start
            size //= 2
    return best


def as_script(stage, failure=None):
    """The run as a drill script, up to its failure if it has one."""
    end = int(failure.at) + 1 if failure else stage.now
    lines = [f"# Seed {stage.plan.seed} of the simulated crowd."]
    if failure:
        lines.append(f"# Broken, at {stage.clock(failure.at):%a %H:%M:%S}: {failure.check}. {failure.what}")
    lines.append(f"start {stage.plan.start.isoformat(timespec='minutes')}")
    clock = 0
    for at, line in stage.lines:
        if at > end:
            break
        if line.startswith("#"):
            lines.append(f"# {stage.clock(at):%H:%M} {line.removeprefix('# ')}")
            continue
        lines += [f"wait {span(at - clock)}"] * (at > clock) + [line]
        clock = at
    return "\n".join(lines + [f"wait {span(end - clock)}"] * (end > clock)) + "\n"


def save(stage, failure, folder):
    """Write the script, with the roster that it needs beside it. Returns the command that replays it."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{stage.plan.seed}-{failure.check.replace(' ', '-')}.txt"
    path.write_text(as_script(stage, failure), encoding="utf-8")
    return f"callout drill {path} --roster {shutil.copy(cast.ROSTER, folder)}"
