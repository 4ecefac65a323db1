"""The alert: the 100 page, the alert form and what follows from it, and what the AO has left to do."""

from bot.model.conference import Duty
from bot.model.incident import Incident, Phase, Vacancy
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Ladder, Priority
from bot.model.phones import read_phone
from bot.model.phrases import fold, listed, sentences, stopped
from bot.protocol.callout import go, opening, updates
from bot.protocol.core import holders, todos
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember
from bot.protocol.duties import vacancies
from bot.protocol.safety import attention

# A change to one of these goes to the groups and to everyone travelling.
FOR_TRAVELLERS = ("weather", "directions", "base_phone")
_NO = ("no", "n", "false")


def request(turn: Turn, words: str, phone: str = "", *, drill: bool = False) -> tuple[Incident, list[Member]]:
    """Page the AOs (100) for a request for help. Returns its incident, and whom it paged."""
    waiting = [
        i
        for i in turn.world.open_incidents
        if i.phase is Phase.ALERT and Duty.AO in i.hunts and i.drill == drill
    ]
    # A second 100 from one person, or with nothing new, is the same request.
    author = turn.author.id if turn.author else 0
    same = next(
        (i for i in waiting if not words or words in i.details or i.hunts[Duty.AO].by == author), None
    )
    incident = same or opening.open_incident(turn, words, drill=drill)
    opening.describe(incident, words)
    if same is None:
        remember(turn, "100", incident, incident.topic()).opened = True
    hunt = Vacancy(since=turn.now, reason=incident.details, phone=phone, asked_for=True)
    return incident, vacancies.start(turn, incident, Duty.AO, hunt)


def from_agency(turn: Turn, agency: str, words: str, phone: str) -> None:
    phone = read_phone(phone, turn.conference.region) or ""
    for incident in turn.world.open_incidents:
        # More words from an agency whose request has no level yet belong to that request.
        if incident.phase is Phase.ALERT and incident.form.get("alerted_by") == agency and not incident.drill:
            if words in incident.details:
                return
            opening.describe(incident, words)
            turn.log(incident, Kind.NOTE, f"More from {agency}: {words}")
            if Duty.AO in incident.hunts:
                vacancies.start(
                    turn, incident, Duty.AO, Vacancy(since=turn.now, reason=incident.details, phone=phone)
                )
            else:
                text = f"More from {agency}: {stopped(words)} If this is another search: /callout 333 new ..."
                turn.tell(
                    holders.holders(turn, incident, Duty.AO),
                    incident,
                    text,
                    priority=Priority.ROLE,
                    ladder=Ladder.EVERY_TEXT,
                )
            attention.keep(turn, incident, agency, words)
            return
    # It may be news of a running search or a call to a new one, so it is taken as both.
    for incident in turn.world.open_incidents:
        if incident.level and not incident.drill and todos.alerted_by(incident, agency):
            attention.from_outside(turn, incident, agency, words)
    incident, _ = request(turn, f"{agency}: {words}", phone)
    incident.form["alerted_by"] = agency


def fill(turn: Turn, incident: Incident, values: dict[str, str]) -> list[str]:
    """Save fields of the alert form. Returns what the AO should know because of them."""
    labels = {field.key: field.label for field in turn.conference.alert_form}
    changed = {key: value for key, value in values.items() if incident.form.get(key, "") != value}
    incident.form = {key: value for key, value in (incident.form | changed).items() if value}
    if changed:
        # Only the names: the log is read by more people than the form.
        turn.log(incident, Kind.NOTE, f"Alert form: {listed(changed)} saved")
    if changed.keys() & {"ra", "lawful", "wanted", "mission"}:
        todos.done(turn, incident, "call")
    remarks = []
    for_travellers = [f"{labels[key]}: {stopped(changed[key])}" for key in FOR_TRAVELLERS if changed.get(key)]
    if changed.get("directions"):
        incident.updates = []
    if for_travellers and incident.level:
        # GO gives the directions and the base phone from the form itself.
        sent = updates.update(turn, incident, sentences(*for_travellers), standing=False)
        incident.updates += [f"Weather: {changed['weather']}"] if changed.get("weather") else []
        remarks.append(f"Sent to {sent}.")
    for field in turn.conference.alert_form:
        if field.check and fold(changed.get(field.key, "")) in _NO:
            remarks.append(f'CHECK FAILED: "{field.label}" is no. Settle that before anyone responds.')
    if changed.get("state"):
        remarks.append(_state_rule(turn, incident, changed["state"]))
    if changed.get("jurisdiction") and (notes := jurisdiction_notes(turn, changed["jurisdiction"])):
        remarks.append(notes)
        turn.tell(holders.holders(turn, incident, Duty.AO, Duty.DS, Duty.IC, Duty.AR), incident, notes)
    return [remark for remark in remarks if remark]


def _state_rule(turn: Turn, incident: Incident, state: str) -> str:
    home = turn.conference.state
    if home is None:
        return ""
    if fold(state) in map(fold, home.names):
        todos.drop(turn, incident, "state")
        incident.raised = [key for key in incident.raised if key != "state"]
        return f"In {home.names[0]} the response goes through {home.agency}."
    text = f"Tell {home.agency} of our response in {state}"
    if not todos.add_once(turn, incident, "state", text, Duty.AO):
        return ""
    return f"Outside {home.names[0]}: arrange it with the RA. {text}, then send /callout done state."


def jurisdiction_notes(turn: Turn, name: str) -> str:
    key = fold(name)
    notes = [note for known, note in turn.conference.jurisdictions.items() if fold(known) == key]
    notes += turn.shared.jurisdictions.get(key, [])
    if not notes and key not in turn.shared.responded_in:
        notes = ["No record of a response there"]
    return sentences(f"{name}:", *map(stopped, notes)) if notes else ""


def fly_in(turn: Turn, incident: Incident, words: str) -> None:
    turn.log(incident, Kind.DECISION, sentences("Flown in.", words))
    text = "Send a ground response to bring back those flown in"
    incident.raised = [key for key in incident.raised if key != "ground"]
    todos.add_once(turn, incident, "ground", text, Duty.CDO)
    turn.tell(
        holders.dispatch(turn, incident),
        incident,
        sentences(f"{text}.", stopped(words)),
        todos.button("ground"),
    )


def checklist(turn: Turn, incident: Incident) -> list[tuple[bool, str]]:
    """What the AO must see to, and whether each is done."""
    items = [("call" not in incident.todos and Duty.AO not in incident.hunts, "Call the agency")]
    for field in turn.conference.alert_form:
        if field.check:
            answer = fold(incident.form.get(field.key, ""))
            items.append(
                (bool(answer) and answer not in _NO, f"{field.label} (/callout form {field.key}=yes)")
            )
    items.append((incident.level is not None, "Set the level"))
    lacking = go.missing(turn, incident)
    if turn.conference.needs_authorization:
        items.append(("authorisation" not in lacking, "Record the authorisation (/callout authorize WHO)"))
    items.append(("an IC or AR" not in lacking, "Find an IC (102)"))
    silent = [name for name, state in incident.groups.items() if state.unanswered]
    items.append(
        (
            incident.level is not None and not silent,
            sentences("Notify all groups", f"(no answer yet from {listed(silent)})" if silent else ""),
        )
    )
    if turn.conference.duty(Duty.DS).roles:
        has_ds = Duty.DS in incident.duties and Duty.DS not in incident.by_default
        items.append((has_ds, "Find a DS (106)"))
        items.append(
            (has_ds or Duty.CDO in incident.duties, "Find a CDO (104); until then the DS is the CDO")
        )
    items += [
        (False, todo.text) for key, todo in incident.todos.items() if todo.duty is Duty.AO and key != "call"
    ]
    return items


def urgency(turn: Turn, incident: Incident) -> str:
    """Advice from the urgency chart. It never sets a level."""
    factors = turn.conference.urgency
    scored = [incident.urgency[factor.key] for factor in factors if factor.key in incident.urgency]
    if not scored:
        return ""
    left = len(factors) - len(scored)
    total = f"{sum(scored) + left} to {sum(scored) + 3 * left}" if left else str(sum(scored))
    worst = [factor.key for factor in factors if incident.urgency.get(factor.key) == 1]
    return sentences(
        f"Urgency {total}, on a scale from {len(factors)} (most urgent) to {3 * len(factors)}.",
        f"Most pressing: {listed(worst)}." if worst else "",
        "This is advice; the decision is yours.",
    )
