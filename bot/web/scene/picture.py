"""The status map and its table of teams, as HTML."""

from dataclasses import dataclass
from datetime import datetime

from markupsafe import Markup

from bot.files.maps import features
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.scene import Stage, Task, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import forms, geodesy, people, recall
from bot.web import site
from bot.web.scene.drawing import lay_out
from bot.web.scene.frame import Frame, grid

# Drawn twice, so that labels keep their size on a phone. The style sheet shows one.
_SIZES = {"wide": (860, 580), "narrow": (380, 440)}


@dataclass(frozen=True)
class Row:
    task: Task
    label: str
    complete: bool
    leader: str
    size: int
    status: str
    alarm: bool
    position: str
    seen_at: str
    over: bool


def _rows(turn: Turn, incident: Incident, at: datetime | None) -> list[Row]:
    scene, rows = incident.scene, []
    last = {report.task: report for report in features.fixes(scene, at)}
    staged = [(task, stage) for task in scene.tasks.values() if (stage := features.stage_at(task, at))]
    latest = {task.team: task for task, stage in staged if stage not in (*forms.DESKS, Stage.CANCELLED)}
    for task, stage in staged:
        if stage is Stage.CANCELLED:
            continue
        team, crew, fix = scene.teams[task.team], forms.crew(scene, task), last.get(task.number)
        out = latest.get(task.team) is task and features.state_at(team, at) is TeamState.FIELD
        status = forms.STAGE_WORDS[stage] if at else forms.standing(turn, incident, task)
        if out or (at is None and team.state is TeamState.BACK and latest.get(task.team) is task):
            where = "in the field" if at else forms.team_standing(turn, team)
            status = where if stage is Stage.FIELD else f"{status}; team {where}"
        elif stage in forms.DESKS and at is None and task.back_by:
            status += f"; back by {turn.clock(task.back_by)}"
        leader = [people.person(turn, incident, key).name for key, job in crew.items() if job == "leader"]
        rows.append(
            Row(
                task,
                forms.designator(task),
                stage is Stage.COMPLETE,
                "".join(leader[:1]),
                len(crew),
                status[0].upper() + status[1:],
                out and at is None and (bool(team.chased or team.late) or recall.unanswered(team)),
                geodesy.usng(fix.point) if fix and fix.point else "",
                turn.clock(fix.at) if fix else "",
                stage in (Stage.COMPLETE, Stage.UNFINISHED) and not out,
            )
        )
    return sorted(rows, key=lambda row: row.over)


def picture(turn: Turn, incident: Incident, url: str, at: datetime | None = None, tiles: str = "") -> Markup:
    """Render the map at `at`, or now. `url` is the map page's own, for links to the printed forms."""
    shown = features.features(incident.scene, at)
    # The frame holds all that is there now as well, so that it stays still under the slider.
    points = [
        p for feature in (*features.features(incident.scene), *(shown if at else ())) for p in feature.points
    ]
    frames = {name: Frame.around(points, *size) for name, size in _SIZES.items()} if points else {}
    views = [
        {
            "name": name,
            "frame": f,
            "grid": grid(f),
            "drawn": lay_out(turn, f, shown),
            "tiles": f.tiles(tiles) if tiles else [],
        }
        for name, f in frames.items()
    ]
    middle = frames["wide"].centre if frames else None
    return site.render(
        "scene/picture.html",
        views=views,
        square=" ".join(geodesy.usng(middle).split()[:2]) if middle else "",
        kinds={feature.kind for feature in shown} | {f"{f.kind} {f.progress}" for f in shown},
        rows=_rows(turn, incident, at),
        url=url,
    )


def fragment(turn: Turn, incident: Incident, member: Member, token: str) -> Markup:
    """Render the map for the live board, whose link also opens the map page. Empty until base has begun."""
    if not features.moments(incident.scene):
        return Markup()
    url = f"/map/{token}"
    return site.render("scene/fragment.html", picture=picture(turn, incident, url), url=url)
