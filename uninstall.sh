#!/bin/sh
# Runs `worklog uninstall` with the same flags. Logs, the ledger and .env stay.
set -eu

for program in "$HOME/.local/bin/worklog" "${WORKLOG_HOME:-${XDG_DATA_HOME:-$HOME/.local/share}/worklog}/app/bin/worklog"; do
  [ ! -x "$program" ] || exec "$program" uninstall "$@"
done
echo "worklog: Worklog is not installed, so there is nothing to undo." >&2
