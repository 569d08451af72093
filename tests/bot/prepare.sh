#!/bin/sh
# Install the Bot API emulator that the tests marked "full" talk to.
set -eu
cd "$(dirname "$0")"
if ! command -v npm >/dev/null; then
    echo "The bot's full tests need Node.js and npm." >&2
    exit 1
fi
npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
