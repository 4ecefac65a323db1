"""The one error that is shown to whoever runs the program."""


class UserError(Exception):
    """Its message is one line that names the cause and the fix."""
