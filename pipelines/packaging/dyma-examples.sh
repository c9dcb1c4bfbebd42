#!/bin/bash
# Installed as PREFIX/bin/dyma-examples. It finds the rest from there, so the prefix may move.
set -euo pipefail
BIN=$(dirname "$(readlink -f "$0")")
EXAMPLES=$BIN/../share/dyma/examples

print_help() {
  cat <<'END'
Usage: dyma-examples [OPTION]... [TARGET]... [VARIABLE=VALUE]...
Copy the example cases and their pipelines into this folder, and run them.

The first call writes Makefile, data/ and pipelines/, which are then yours to edit, and links the
tools into build/bin/. Every call runs make with the arguments given, so from then on make itself
does as well. The figures and tables go to out/. With no target, it lists the targets.

SET='SECTION.KEY=VALUE...' tries a variation, OUT=DIR names another folder for the results, and
FORMAT=svg or FORMAT=pdf another kind of figure.

Options:
  -j, --jobs N              run N steps at once; make's other options work too
  -h, --help                print this help
      --version             print the version, and the vector instructions in use

Example:
  dyma-examples burgers1d SET='scheme.degree=2'

Exit status: 0 done, 2 bad usage or a step failed.
END
}

# The first line of the Makefile tells a copy, however it was edited since.
has_copy() {
  [[ -f Makefile && $(head -n 1 Makefile) == "$(head -n 1 "$EXAMPLES/Makefile")" ]]
}

refuse() {
  echo "dyma-examples: $1" >&2
  exit 2
}

copy_examples() {
  local name
  [[ -w . ]] || refuse "cannot write to this folder; change to one of your own"
  for name in Makefile makefile GNUmakefile data pipelines build; do
    [[ ! -e $name && ! -L $name ]] || refuse "'$name' is in the way; start in an empty folder"
  done
  # The Makefile comes last, so that a copy which broke off does not pass for whole.
  cp -R "$EXAMPLES"/{data,pipelines,Makefile} .
  chmod -R u+w data pipelines Makefile
}

for argument; do
  case $argument in
  -h | --help)
    print_help
    exit
    ;;
  --version)
    "$BIN/dyma-run" --version | sed s/^dyma-run/dyma-examples/
    exit
    ;;
  esac
done

[[ -d $EXAMPLES ]] || refuse "there is no $EXAMPLES; keep bin/ and share/ side by side"
has_copy || copy_examples
mkdir -p build/bin
ln -sf "$BIN"/dyma-* build/bin
exec make "$@"
