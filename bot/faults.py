"""The faults that stop the bot."""


class SetupError(Exception):
    """The bot cannot run until its operator acts. The message says how."""
