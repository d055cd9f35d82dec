#!/bin/sh
# Starts a JobManager from the latest complete checkpoint or savepoint, if there is one.
# Usage: resume.sh FOLDER ENTRY-POINT standalone-job ARGUMENT...
set -eu
folder=$1 program=$2 mode=$3
shift 3

latest=$(find "$folder" -name _metadata -size +0 -printf '%T@ %h\n' | sort -n | tail -n 1 | cut -d ' ' -f 2-)
if [ -n "$latest" ]; then
  set -- --fromSavepoint "$latest" "$@"
fi
exec "$program" "$mode" "$@"
