"""Forms as modals, and the Home tab."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from bot.chat.slack.blocks import MAX_LABEL, Json, plain, render
from bot.handlers.core.grammar import clean
from bot.model.messages import Field, Form, Message
from bot.paging.buttons import is_sos

FORM = "form"
MAX_BLOCKS = 100
MAX_TITLE = 24
MAX_CAPTION = 2000
MAX_INPUT = 3000
MAX_OPTIONS = 100


@dataclass(frozen=True)
class Origin:
    """What a modal carries, so that it can still be submitted after a restart."""

    command: str
    context: str = ""
    from_home: bool = False
    changes_only: bool = False

    @classmethod
    def of(cls, view: Json) -> "Origin":
        return cls(**json.loads(view["private_metadata"]))


def modal(form: Form, context: str, *, from_home: bool) -> Json:
    # A title is short, and what it would lose is often the incident or the group.
    heading = [{"type": "section", "text": plain(form.title)}] if len(form.title) > MAX_TITLE else []
    return {
        "type": "modal",
        "callback_id": FORM,
        "title": plain(form.title, MAX_TITLE),
        "submit": plain("Send"),
        "close": plain("Close"),
        "private_metadata": json.dumps(asdict(Origin(form.command, context, from_home, form.keeps_part))),
        "blocks": heading + [_input(field) for field in form.fields],
    }


def _input(field: Field) -> Json:
    hint = field.hint
    choices = list(dict.fromkeys(filter(None, (*field.choices, field.value))))
    element: Json
    if field.choices and len(choices) <= MAX_OPTIONS and max(map(len, choices)) <= MAX_LABEL:
        options = {choice: {"text": plain(choice), "value": choice} for choice in choices}
        element = {"type": "static_select", "options": list(options.values())}
        element |= {"initial_option": options[field.value]} if field.value else {}
    else:
        element = {"type": "plain_text_input", "multiline": field.long or "\n" in field.value}
        if len(field.value) > MAX_INPUT:
            hint = "What is recorded is too long to show here. Leave this empty to keep it."
        elif field.value:
            element["initial_value"] = field.value
    return {
        "type": "input",
        "block_id": field.key,
        "optional": True,
        "label": plain(field.label, MAX_CAPTION),
        "element": element | {"action_id": field.key},
    } | ({"hint": plain(hint, MAX_CAPTION)} if hint else {})


def filled(view: Json, *, changes_only: bool) -> dict[str, str]:
    """Read a submitted modal's fields by key.

    With `changes_only`, untouched fields are left out, so that they cannot undo someone else's edit.
    """
    shown = {block.get("block_id"): _initial(block.get("element", {})) for block in view.get("blocks", [])}
    fields = {}
    for key, inputs in view["state"]["values"].items():
        for state in inputs.values():
            value = clean((state.get("selected_option") or state).get("value") or "")
            if value != shown.get(key, "") or (value and not changes_only):
                fields[key] = value
    return fields


def _initial(element: Json) -> str:
    return clean(element.get("initial_value") or element.get("initial_option", {}).get("value", ""))


def home(messages: Sequence[Message]) -> Json:
    blocks = [block for post in render(messages) for block in post.blocks]
    if len(blocks) > MAX_BLOCKS:
        sos = [button for message in messages for button in message.buttons if is_sos(button)][:1]
        more = Message("There is more than fits here. Send /callout help to see it all.", buttons=tuple(sos))
        ending = render([more])[0].blocks
        blocks[MAX_BLOCKS - len(ending) :] = ending
    return {"type": "home", "blocks": blocks}
