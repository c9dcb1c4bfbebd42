# shellcheck shell=bash
# The lock of lib/run/lock.c, for scripts.

# hold_folder FOLDER: waits until no run or script holds the folder, on any machine, and holds it
# until this shell ends. On a file system that has no locks it goes ahead, as the tools do.
hold_folder() {
  local file=$1/.dyma-lock on_folder on_file
  exec {on_folder}<"$1" || return
  flock "$on_folder" 2>/dev/null || true
  while :; do
    exec {on_file}>>"$file" || return
    flock "$on_file" || true
    # A run removes the file as it ends, and the lock of that file then keeps nobody out.
    [[ ! /dev/fd/$on_file -ef $file ]] || return 0
    exec {on_file}>&-
  done
}
