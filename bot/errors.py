"""The one error that is shown to whoever runs the program, and how any other is logged."""

import logging
import traceback

logger = logging.getLogger(__name__)


class UserError(Exception):
    """Its message is one line that names the cause and the fix."""


def frames(error: BaseException) -> str:
    """Where it was raised, without its message, which may quote a token or a member's words."""
    return "".join(traceback.format_tb(error.__traceback__))


def log_fault(what: str, error: BaseException) -> None:
    logger.error("%s raised %s:\n%s", what, type(error).__name__, frames(error))
