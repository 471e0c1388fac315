#!/usr/bin/env bash
# Runs the Python tests under valgrind. See ci/valgrind.py.
set -euo pipefail
exec python3 -B "$(dirname "$0")/valgrind.py" "$@"
