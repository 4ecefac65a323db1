"""`callout init`: asks for the settings and writes `.env`."""

import re
import sys
from dataclasses import dataclass

import typer
from pydantic import SecretStr

from bot.errors import UserError
from bot.operations import copies
from bot.settings.conference_file import load_conference
from bot.settings.env_file import read_env
from bot.settings.environment import ENV_FILE, Settings, settings_from

CLEAR = "-"


@dataclass(frozen=True)
class Question:
    name: str
    words: str
    # What every right answer starts with. It catches two tokens pasted the wrong way round.
    starts: str = ""
    optional: bool = False


@dataclass(frozen=True)
class Section:
    # Asked first, unless empty.
    offer: str
    about: str
    questions: tuple[Question, ...]


SECTIONS = (
    Section(
        "Use Slack?",
        "Create the app from slack-manifest.yaml at https://api.slack.com/apps, and install it.",
        (
            Question("SLACK_BOT_TOKEN", "Bot User OAuth Token, under OAuth & Permissions", "xox"),
            Question("SLACK_APP_TOKEN", "App-level token, under Basic Information", "xapp-", optional=True),
            Question(
                "SLACK_SIGNING_SECRET", "Signing secret, only without an app-level token", optional=True
            ),
            Question("SLACK_CHANNEL", "The channel's id, at the foot of its About tab"),
        ),
    ),
    Section(
        "Use Telegram?",
        "Send /newbot to @BotFather. Once running, the bot tells a group its id when it is added to one.",
        (
            Question("TELEGRAM_BOT_TOKEN", "The token from @BotFather"),
            Question("TELEGRAM_CHAT", "The id of the group for callouts", optional=True),
        ),
    ),
    Section(
        "Use Twilio, for texts and calls?",
        "These are on the first page of Twilio's console.",
        (
            Question("TWILIO_ACCOUNT_SID", "Account SID", "AC"),
            Question("TWILIO_AUTH_TOKEN", "Auth token"),
            Question("TWILIO_FROM", "The Twilio phone number"),
        ),
    ),
    Section(
        "Send email too?",
        "Your mail provider's help pages give these.",
        (
            Question("SMTP_HOST", "The outgoing mail server"),
            Question("SMTP_PORT", "Its port"),
            Question("SMTP_SECURITY", "starttls (usually port 587), tls (465) or none"),
            Question("SMTP_FROM", "The address to send from"),
            Question("SMTP_USER", "User name", optional=True),
            Question("SMTP_PASSWORD", "Password", optional=True),
        ),
    ),
    Section(
        "",
        "The rest can be left for later.",
        (
            Question("CALLOUT_CONFIG", "Your own conference.toml, if you are not the ASRC", optional=True),
            Question("CALLOUT_PUBLIC_URL", "The bot's https:// address, for boards and links", optional=True),
            Question("CALLOUT_HEARTBEAT_URL", "An outside monitor's address to ping", optional=True),
            Question("CALLOUT_BACKUPS", "A folder for backups, best on another disk", optional=True),
            Question("CALLOUT_RETENTION_DAYS", "Days after closing to erase subject details", optional=True),
        ),
    ),
)


def init() -> None:
    if not (sys.stdin and sys.stdin.isatty()):
        raise UserError(
            "callout init asks questions, and there is no terminal to ask them on. Run it in one, or write"
            " .env by hand from .env.example. Nothing was changed."
        )
    stored = {key.upper(): value for key, value in read_env(ENV_FILE).items() if value}
    if ENV_FILE.exists() and not typer.confirm(
        f"{ENV_FILE.absolute()} exists. Change it? Its other settings are kept, but not its comments."
    ):
        typer.echo("Nothing was changed.")
        return
    typer.echo(
        f"Enter keeps the value in brackets, and {CLEAR} clears it. Secrets are not shown as you type."
    )
    typer.echo("Nothing is written until the end, and Ctrl-C leaves.")
    answers: dict[str, str] = {}
    for section in SECTIONS:
        answers |= _ask(section, stored)
    values = {key: value for key, value in (stored | answers).items() if value}
    settings = settings_from(Settings, values)
    write(values)
    typer.echo(f"\nWrote {ENV_FILE.absolute()}. Keep it private. Next, in this folder:")
    if not settings.has_channel:
        typer.echo("  callout init                 again: the bot needs Slack, Telegram or Twilio to start")
    typer.echo("  callout roster import FILE   stores your members")
    typer.echo("  callout doctor               tries the tokens and checks the roster")
    typer.echo("  callout serve                runs the bot; restart it if it is running")


def _ask(section: Section, stored: dict[str, str]) -> dict[str, str]:
    answers = {question.name: stored.get(question.name, "") for question in section.questions}
    while True:
        typer.echo()
        if section.offer and not typer.confirm(section.offer, default=any(answers.values())):
            return dict.fromkeys(answers, "")
        typer.echo(section.about)
        for question in section.questions:
            answers[question.name] = _answer(question, answers[question.name])
        try:
            if path := settings_from(Settings, answers).callout_config:
                load_conference(path)
        except UserError as error:
            typer.secho(f"{str(error).replace(' Add it to .env.', '')} Once more:", fg="red")
        else:
            return answers


def _answer(question: Question, current: str) -> str:
    usual = Settings.model_fields[question.name.lower()].default
    secret = isinstance(usual, SecretStr)
    current = current or str(usual or "")
    shown = f" [{'keep' if secret else current}]" if current else " (optional)" if question.optional else ""
    while True:
        typed: str = typer.prompt(f"  {question.words}{shown}", "", hide_input=secret, show_default=False)
        answer = "" if typed.strip() == CLEAR else typed.strip() or current
        if not (answer or question.optional):
            typer.secho("  This one is needed.", fg="red")
        elif answer and not answer.startswith(question.starts):
            typer.secho(f"  That is not it: it starts with {question.starts}", fg="red")
        else:
            if secret and typed.strip() and answer:
                typer.echo(f"  Got {len(answer)} characters.")
            return answer


def write(values: dict[str, str]) -> None:
    lines = ["# Callout's settings. They include secrets: do not share or commit this file."]
    lines += [f"{name}={_quoted(value)}" for name, value in values.items()]
    target = ENV_FILE.resolve()
    try:
        with copies.draft_for(target) as draft:
            draft.write_text("\n".join(lines) + "\n", encoding="utf-8")
            copies.publish(draft, target)
    except OSError as error:
        raise UserError(
            f"Cannot write {target}: {error.strerror}. Run this in a folder of your own."
        ) from None


def _quoted(value: str) -> str:
    if re.fullmatch(r"[\w.,:/@+=?&%-]*", value):
        return value
    # The reader expands ${NAME} even between single quotes, and has no escape for it but this.
    return "'" + re.sub(r"(['\\])", r"\\\1", value).replace("${", "${:-$}{") + "'"
