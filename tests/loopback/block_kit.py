"""Block Kit's rules and what a reader sees, written apart from the bot's own rendering so as to judge it."""

import html
import json
import re


class Invalid(Exception):
    def __init__(self, detail, code="invalid_blocks"):
        super().__init__(detail)
        self.code = code


def need(condition, detail, code="invalid_blocks"):
    if not condition:
        raise Invalid(detail, code)


def _text(text, limit, kinds=("plain_text",)):
    need(isinstance(text, dict) and text.get("type") in kinds, f"not one of {kinds}: {text}")
    need(0 < len(text.get("text", "")) <= limit, f"text must be 1 to {limit} characters")
    need(("verbatim" if text["type"] == "plain_text" else "emoji") not in text, "wrong key for this text")


def _element(element):
    need(len(element.get("action_id", "")) <= 255, "action_id is too long")
    match element.get("type"):
        case "button":
            _text(element.get("text"), 75)
            need(0 < len(element.get("value", " ")) <= 2000, "value must be 1 to 2000 characters")
            need(element.get("style") in (None, "primary", "danger"), "unknown style")
        case "plain_text_input":
            need(0 < len(element.get("initial_value", " ")) <= 3000, "bad initial_value")
        case "static_select":
            options = element.get("options", [])
            need(0 < len(options) <= 100, "a menu has 1 to 100 options")
            need(element.get("initial_option", options[0]) in options, "initial_option is not an option")
            for option in options:
                _text(option.get("text"), 75)
                need(0 < len(option.get("value", "")) <= 150, "bad option value")
        case other:
            raise Invalid(f"unknown element {other}")


def check_blocks(blocks, limit):
    need(len(blocks) <= limit, f"more than {limit} blocks")
    ids = [block["block_id"] for block in blocks if "block_id" in block]
    need(len(set(ids)) == len(ids) and all(0 < len(i) <= 255 for i in ids), "bad block_id")
    for block in blocks:
        match block.get("type"):
            case "section":
                _text(block.get("text"), 3000, ("plain_text", "mrkdwn"))
            case "header":
                _text(block.get("text"), 150)
            case "context":
                need(0 < len(block["elements"]) <= 10, "a context has 1 to 10 elements")
            case "actions":
                actions = [element.get("action_id") for element in block["elements"]]
                need(0 < len(actions) <= 25, "an actions block has 1 to 25 elements")
                need(len(set(actions)) == len(actions), "action_id is repeated")
                for element in block["elements"]:
                    _element(element)
            case "input":
                _text(block.get("label"), 2000)
                _text(block.get("hint", block["label"]), 2000)
                _element(block["element"])
            case kind:
                need(kind == "divider", f"unknown block {kind}")


def check_message(text, blocks, text_limit):
    need(text or blocks, "nothing to post", "no_text")
    need(len(text.encode()) <= text_limit, "text is too long", "msg_too_long")
    check_blocks(blocks, 50)
    need(len(json.dumps(blocks, ensure_ascii=False)) <= 13_000, "too long in all", "msg_blocks_too_long")


def check_view(view, kind):
    need(view.get("type") == kind, f"not a {kind} view")
    need(len(json.dumps(view).encode()) <= 250_000, "over 250 kB", "view_too_large")
    need(len(view.get("private_metadata", "")) <= 3000, "private_metadata is too long")
    check_blocks(view["blocks"], 100)
    if kind == "modal":
        for key in ("title", "submit", "close"):
            _text(view.get(key, view.get("title")), 24)
        need("submit" in view or all(b["type"] != "input" for b in view["blocks"]), "inputs need a submit")


def shown(blocks):
    """The words on the screen."""
    texts = [block["text"] for block in blocks if block["type"] in ("section", "header")]
    return "\n".join(t["text"] if t["type"] == "plain_text" else _formatted(t["text"]) for t in texts)


def _formatted(mrkdwn):
    text = re.sub(r"<([^<>|]+)(?:\|([^<>]*))?>", lambda link: link[2] or link[1], mrkdwn)
    return html.unescape(re.sub(r"(?<!\w)([*_~`])(\S(?:.*?\S)?)\1(?!\w)", r"\2", text))


def live_markup(text, blocks):
    """Whatever would notify somebody, or be a link that hides where it leads."""
    objects = [block["text"] for block in blocks if block.get("text", {}).get("type") == "mrkdwn"]
    found = []
    for marked in (text, *(o["text"] for o in objects)):
        found += re.findall(r"<[!@#][^>]*>|<(?!tel:([\d-]+)\|\1>)[^<>|]*\|[^<>]*>", marked)
    return found + [at for o in objects if not o.get("verbatim") for at in re.findall(r"@\w+", o["text"])]


def buttons(blocks):
    return [element for block in blocks if block["type"] == "actions" for element in block["elements"]]
