"""Logging that never shows a secret."""

import logging
import sys
from collections.abc import Iterable
from urllib.parse import quote

# Below WARNING these print every address called and every message's text.
_LIBRARIES = ("telegram", "httpx", "httpcore", "tornado", "asyncio")


class RedactingFormatter(logging.Formatter):
    """Blanks secrets in the finished line, so that arguments and tracebacks are covered too."""

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")
        forms = {form for s in secrets for form in (s, quote(s), s.rpartition(":")[2]) if form}
        self._forms = sorted(forms, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        """Return the line without any secret."""
        line = super().format(record)
        for form in self._forms:
            line = line.replace(form, "[secret]")
        return line


def set_up_logging(level: str, secrets: Iterable[str]) -> None:
    """Send logs, warnings and uncaught exceptions to standard error through one formatter."""
    handler = logging.StreamHandler()
    handler.setFormatter(RedactingFormatter(secrets))
    logging.basicConfig(level=level, handlers=[handler], force=True)
    for name in _LIBRARIES:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.getLogger().level))
    # It logs a traceback for each proxy's error page, which the bot reports in a line of its own.
    logging.getLogger("telegram.request.BaseRequest").setLevel(logging.CRITICAL)
    logging.captureWarnings(True)
    sys.excepthook = lambda *caught: logging.critical("Stopped by a fault.", exc_info=caught)
    sys.unraisablehook = lambda lost: logging.error("Ignored a fault.", exc_info=lost.exc_value)
