"""The baseline: an echo bot on python-telegram-bot's own Application, with nothing stored."""

import os
import sys

from telegram.ext import Application, MessageHandler, filters


async def echo(update, context):
    await update.message.reply_text(update.message.text)


if __name__ == "__main__":
    at_once = int(sys.argv[1])
    application = (
        Application.builder()
        .token(os.environ["BRAKEPCT_TOKEN"])
        .base_url(f"{os.environ['BRAKEPCT_API_URL']}/bot")
        .concurrent_updates(at_once)
        .connection_pool_size(at_once)
        .build()
    )
    application.add_handler(MessageHandler(filters.TEXT, echo))
    application.run_polling()
