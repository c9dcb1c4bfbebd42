# shellcheck shell=bash
# Ends a script when any of its commands fails. `set -e` alone misses one that runs within $(...)
# as an argument, or within <(...), and the script would take its missing output for an answer.
set -Eeuo pipefail
shopt -s inherit_errexit
trap '((BASHPID == $$)) || kill -USR1 $$' ERR
trap 'exit 1' USR1
