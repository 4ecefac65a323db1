"""Checks `.env`, the environment and conference.toml."""

import contextlib
import os
from collections.abc import Iterator

from bot.errors import UserError
from bot.model.conference import Conference
from bot.model.phrases import counted
from bot.model.refusal import did_you_mean
from bot.operations.doctor.finding import Finding, fine, problem, warning
from bot.operations.doctor.storage import check_private
from bot.settings.conference_file import load_conference
from bot.settings.env_file import read_env
from bot.settings.environment import ENV_FILE, CoreSettings, Settings, load_settings, settings_from

_KNOWN = [name.upper() for name in Settings.model_fields]


def check() -> tuple[Settings, Conference | None, list[Finding]]:
    """Load and check the configuration. Unusable settings become the defaults, so other checks can run."""
    findings: list[Finding] = []
    try:
        settings = load_settings(Settings)
        findings += _whole(settings)
    except UserError as error:
        findings.append(problem(str(error), "Correct it and try again. No provider is checked until then."))
        settings = Settings.model_construct(**dict(_core()))
    with contextlib.suppress(UserError):
        findings += _env_file()
    try:
        conference = load_conference(settings.callout_config)
    except UserError as error:
        return (
            settings,
            None,
            [*findings, problem(str(error), "The roster is not checked until it is mended.")],
        )
    source = settings.callout_config or "the shipped conference.toml"
    groups = counted(len(conference.groups), "group")
    return settings, conference, [fine(f"{conference.name}, {groups}, from {source}."), *findings]


def _core() -> CoreSettings:
    try:
        return load_settings(CoreSettings)
    except UserError:
        return settings_from(CoreSettings, {})


def _whole(settings: Settings) -> Iterator[Finding]:
    if not settings.has_channel:
        yield problem(
            "No channel is set up, so the bot cannot start. The roster is checked as if all were.",
            "Run callout init, to set up Slack, Telegram or Twilio.",
        )
    if settings.callout_heartbeat_url:
        yield fine("A heartbeat URL is set. It is not pinged from here.")
    else:
        yield warning(
            "Nobody would be told if this computer stopped.",
            "Set CALLOUT_HEARTBEAT_URL to the ping address of an outside monitor.",
        )
    if days := settings.callout_retention_days:
        yield fine(f"Subject details are erased {counted(days, 'day')} after closing.")


def _env_file() -> Iterator[Finding]:
    for key, value in read_env(ENV_FILE).items():
        if key.upper() not in _KNOWN:
            hint = did_you_mean(key.upper(), _KNOWN).strip() or "Check its spelling, or delete it."
            yield warning(f"{key} in {ENV_FILE} is not a setting, and is ignored.", hint)
        elif value and os.environ.get(key.upper()) not in (None, "", value):
            yield warning(f"{key} in {ENV_FILE} is overridden by the environment.", "Remove one of the two.")
    yield from check_private(ENV_FILE, "the tokens")
