"""What is on the status map, now or at any earlier moment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import fmean

from bot.model.phrases import excerpt, listed
from bot.model.scene import FieldReport, FieldTeam, Point, Scene, Stage, Symbol, Task, TeamState
from bot.protocol.scene import field_log, forms

_SHOWN_STAGES = (Stage.FIELD, Stage.COMPLETE, Stage.UNFINISHED, Stage.CANCELLED)


@dataclass(frozen=True)
class Feature:
    # A Symbol, or task, track, team or clue.
    kind: str
    title: str
    description: str
    points: Sequence[Point]
    at: datetime
    # For a task, and for the ground that it covers: planned, active, complete or unfinished.
    progress: str = ""
    # For a track: the family of its task.
    family: str = ""
    heading: int | None = None
    times: Sequence[datetime] = ()


def _by(moment: datetime, at: datetime | None) -> bool:
    return at is None or moment <= at


def stage_at(task: Task, at: datetime | None) -> Stage | None:
    return next((step.stage for step in reversed(task.steps) if _by(step.at, at)), None)


def state_at(team: FieldTeam, at: datetime | None) -> TeamState | None:
    return next((move.state for move in reversed(team.moves) if _by(move.at, at)), None)


def fixes(scene: Scene, at: datetime | None) -> list[FieldReport]:
    """Teams' reported positions, oldest first."""
    placed = (r for r in scene.reports if r.team and r.point and r.clue is None and _by(r.at, at))
    return sorted(placed, key=lambda report: report.at)


def moments(scene: Scene) -> list[datetime]:
    """Each time that the map or its table changed."""
    times = {mark.at for mark in scene.marks.values()} | {
        m.removed for m in scene.marks.values() if m.removed
    }
    times |= {report.at for report in scene.reports if report.point}
    times |= {move.at for team in scene.teams.values() for move in team.moves}
    for task in scene.tasks.values():
        times |= {step.at for step in task.steps if step.stage in _SHOWN_STAGES or step is task.steps[0]}
    return sorted(times)


def features(scene: Scene, at: datetime | None = None) -> list[Feature]:
    """The map's features at `at`, or now, in the order of drawing."""
    tasks = [task for task in scene.tasks.values() if stage_at(task, at) not in (None, Stage.CANCELLED)]
    positions = fixes(scene, at)
    clues = [
        Feature("clue", f"Clue {report.clue}", report.text, [report.point], report.at)
        for report in scene.reports
        if report.clue and report.point and _by(report.at, at)
    ]
    return [
        *_marks(scene, tasks, at),
        *_tasks(scene, tasks, positions, at),
        *clues,
        *_teams(scene, positions, at),
    ]


def _progress(task: Task, at: datetime | None) -> str:
    stage = stage_at(task, at)
    return "active" if stage is Stage.FIELD else str(stage) if stage in _SHOWN_STAGES else "planned"


def _marks(scene: Scene, tasks: list[Task], at: datetime | None) -> Iterator[Feature]:
    for number, mark in scene.marks.items():
        states = {_progress(task, at) for task in tasks if task.area == number}
        # Ground that a team was sent to stays drawn, even once its outline has been replaced.
        gone = mark.removed is not None and _by(mark.removed, at) and not states - {"planned"}
        if gone or not _by(mark.at, at):
            continue
        progress = next((s for s in ("active", "complete", "unfinished", "planned") if s in states), "")
        name = field_log.SYMBOL_NAMES[mark.symbol]
        title = {Symbol.BASE: "Base", Symbol.LKP: "LKP"}.get(mark.symbol) or excerpt(mark.text, 60) or name
        about = "Searched" if progress == "complete" else field_log.describe(mark)
        yield Feature(mark.symbol, title, about, mark.points, mark.at, progress, heading=mark.heading)


def _tasks(
    scene: Scene, tasks: list[Task], positions: list[FieldReport], at: datetime | None
) -> Iterator[Feature]:
    for task in tasks:
        theirs = [report for report in positions if report.task == task.number]
        track, label, progress = (
            [r.point for r in theirs if r.point],
            forms.designator(task),
            _progress(task, at),
        )
        about = f"Task {task.number}, team {task.team}, {listed(task.types)}, {progress}: {task.assignment}"
        if len(track) > 1:
            family, times = forms.family(task.types[0]), [report.at for report in theirs]
            yield Feature(
                "track", f"{label} team {task.team}", about, track, times[-1], progress, family, times=times
            )
        outline = scene.marks[task.area].points if task.area and _by(scene.marks[task.area].at, at) else []
        if place := task.point or (centre(outline) if outline else track[0] if track else None):
            yield Feature("task", label, about, [place], task.steps[0].at, progress)


def _teams(scene: Scene, positions: list[FieldReport], at: datetime | None) -> Iterator[Feature]:
    for letter, last in {report.team: report for report in positions}.items():
        team = scene.teams[letter]
        moves = [move for move in team.moves if _by(move.at, at)]
        # A position from an earlier sortie would put the team where it no longer is.
        if last.point and moves and moves[-1].state is TeamState.FIELD and last.at >= moves[-1].at:
            progress = "overdue" if at is None and team.chased else ""
            yield Feature(
                "team", f"Team {letter}", f"Last reported position of {team}", [last.point], last.at, progress
            )


def centre(points: Sequence[Point]) -> Point:
    """The middle of an outline, or the middle point of a line."""
    if points[0] != points[-1] or len(points) < 3:
        return points[len(points) // 2]
    return Point(fmean(point.lat for point in points[1:]), fmean(point.lon for point in points[1:]))
