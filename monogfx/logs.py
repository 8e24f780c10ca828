"""Our loggers. Their lines often quote files and commands, so control characters are escaped."""

import logging

from monogfx.errors import printable


def get_logger(name: str = "monogfx") -> logging.Logger:
    """The logger of this name. Use it in place of `logging.getLogger`."""
    logger = logging.getLogger(name)
    # A filter does not apply to a logger's children, so each logger needs its own.
    logger.addFilter(_escape)
    return logger


def _escape(record: logging.LogRecord) -> bool:
    try:
        message = record.getMessage()
    except Exception:
        return True  # the handler reports a message that cannot be formatted
    if not message.isprintable():
        record.msg, record.args = printable(message), ()
    if record.exc_info and not record.exc_text:
        # Formatters use this text in place of making their own.
        lines = logging.Formatter().formatException(record.exc_info).split("\n")
        record.exc_text = "\n".join(map(printable, lines))
    return True
