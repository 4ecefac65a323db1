"""Settings from the environment or `.env`. Secrets live here and never in conference.toml."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal, Self, TypeVar
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, SecretStr, ValidationError, model_validator

from bot.errors import UserError
from bot.model.conference import Phone
from bot.settings.env_file import read_env


def _url(value: str) -> str:
    if value and not value.startswith(("http://", "https://")):
        raise ValueError("must start with https:// or http://")
    try:
        parts = urlsplit(value)
        whole = parts.hostname and parts.port != 0 and " " not in value
    except ValueError:
        whole = False
    if value and not whole:
        raise ValueError("is not a whole web address, like https://callout.example.org")
    return value.rstrip("/")


def _secret_url(value: SecretStr) -> SecretStr:
    _url(value.get_secret_value())
    return value


Url = Annotated[str, AfterValidator(_url)]
_NONE = SecretStr("")


class CoreSettings(BaseModel):
    """All that the offline commands need, so that a wrong token does not stop them."""

    model_config = ConfigDict(extra="ignore", str_strip_whitespace=True, defer_build=True)

    callout_db: Path = Path("callout.db")
    callout_config: Path | None = None
    # Where records are filed at closing. Default: `records` beside the database.
    callout_records: Path | None = None
    # Default: `backups` beside the database.
    callout_backups: Path | None = None

    @model_validator(mode="before")
    @classmethod
    def _add_environment(cls, given: dict[str, object]) -> dict[str, object]:
        """Take each setting that was not given from the environment, unless it is empty there."""
        return {key.lower(): value for key, value in os.environ.items() if value} | given


class Settings(CoreSettings):
    callout_host: str = "127.0.0.1"
    port: int = Field(default=8080, ge=1, le=65535)
    callout_public_url: Url = ""
    callout_map_tiles: Url = ""
    callout_alert_token: SecretStr = _NONE

    callout_backup_hours: float = Field(default=1, ge=0, le=24 * 365)
    callout_backup_days: int = Field(default=14, ge=1)
    callout_retention_days: int | None = Field(default=None, ge=1, le=36500)
    # Whoever knows it can say that the bot is well.
    callout_heartbeat_url: Annotated[SecretStr, AfterValidator(_secret_url)] = _NONE
    callout_metrics_port: int | None = Field(default=None, ge=1, le=65535)

    slack_bot_token: SecretStr = _NONE
    slack_app_token: SecretStr = _NONE
    slack_signing_secret: SecretStr = _NONE
    slack_channel: str = ""
    slack_api_url: Url = "https://slack.com/api"

    telegram_bot_token: SecretStr = _NONE
    telegram_chat: str = ""
    telegram_api_url: Url = "https://api.telegram.org/bot"

    twilio_account_sid: str = ""
    twilio_auth_token: SecretStr = _NONE
    twilio_from: Phone = ""
    twilio_api_url: Url = "https://api.twilio.com"
    twilio_sms_per_second: float = Field(default=3, gt=0)
    twilio_calls_per_second: float = Field(default=1, ge=0)
    twilio_poll_seconds: float = Field(default=5, gt=0)

    snpp_login: str = ""
    snpp_password: SecretStr = _NONE
    wctp_sender: str = ""
    wctp_security_code: SecretStr = _NONE

    smtp_host: str = ""
    smtp_port: int = Field(default=587, ge=1, le=65535)
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str = ""
    smtp_password: SecretStr = _NONE
    smtp_from: str = ""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        # Half a provider is a mistake, and starting without it would lose its pages unseen.
        if self.slack_bot_token or self.slack_app_token or self.slack_signing_secret or self.slack_channel:
            self._need("Slack", "slack_bot_token", "slack_channel")
            if not (self.slack_app_token or self.slack_signing_secret):
                raise ValueError("Slack needs SLACK_APP_TOKEN (Socket Mode) or SLACK_SIGNING_SECRET (HTTP)")
            if self.slack_channel.startswith("#") or not self.slack_channel.isupper():
                raise ValueError("SLACK_CHANNEL must be the channel's id, like C0123456789, not its name")
        if self.telegram_chat:
            self._need("Telegram", "telegram_bot_token")
            if not self.telegram_chat.removeprefix("-").isdecimal():
                raise ValueError("TELEGRAM_CHAT must be the group's id, like -1001234567890")
        if not self.telegram_api_url.endswith("/bot"):
            raise ValueError("TELEGRAM_API_URL must end in /bot")
        if self.twilio_account_sid or self.twilio_auth_token or self.twilio_from:
            self._need("Twilio", "twilio_account_sid", "twilio_auth_token", "twilio_from")
        if self.smtp_host or self.smtp_from:
            self._need("Email", "smtp_host", "smtp_from")
        if self.callout_metrics_port == self.port:
            raise ValueError("CALLOUT_METRICS_PORT must differ from PORT, which may be public")
        return self

    @property
    def has_channel(self) -> bool:
        """Whether there is any way to give the bot a command."""
        return bool(self.slack_bot_token or self.telegram_bot_token or self.twilio_account_sid)

    def _need(self, provider: str, *names: str) -> None:
        for name in names:
            if not getattr(self, name):
                raise ValueError(f"{name.upper()} is not set, and {provider} needs it. Add it to .env")


S = TypeVar("S", bound=CoreSettings)
ENV_FILE = Path(".env")


def load_settings(kind: type[S], env_file: Path = ENV_FILE) -> S:
    """The environment wins over `.env`."""
    stored = read_env(env_file)
    return settings_from(kind, {key: stored[key] for key in stored if not os.environ.get(key.upper())})


def settings_from(kind: type[S], given: Mapping[str, str | None]) -> S:
    """These values, and the environment's for the rest."""
    values = {key.lower(): value for key, value in given.items() if value}
    try:
        return kind.model_validate({key: value for key, value in values.items() if key in kind.model_fields})
    except ValidationError as error:
        first = error.errors()[0]
        name = f"{str(first['loc'][0]).upper()}: " if first["loc"] else ""
        problem = first["msg"].removeprefix("Value error, ").replace("Input should be", "must be")
        raise UserError(f"{name}{problem.partition(', unable to parse')[0]}.") from None
