#!/bin/bash
# Fails if the modules of lib/ depend on one another in a circle, and names those of each circle.
# A module is NAME.c with NAME.h and NAME_kernels.h.
#
#     circles.sh includes SOURCE...    by what they include
#     circles.sh calls OBJECT...       by the symbols that they use, whichever header declares those
set -euo pipefail

# Each prints the pairs "USER USED".
includes() {
  awk -F'"' '/^ *# *include *"/ { print FILENAME, "lib/" $2 }' "$@"
}

calls() {
  nm --print-file-name --portability --extern-only "$@" | awk '
    { sub(/:$/, "", $1) }
    $3 == "U" { user[++uses] = $1; symbol[uses] = $2; next }
    { owner[$2] = $1 }
    END { for (k = 1; k <= uses; k++) if (symbol[k] in owner) print user[k], owner[symbol[k]] }'
}

case ${1:-} in
includes | calls) ;;
*) echo "usage: circles.sh includes SOURCE... | calls OBJECT..." >&2 && exit 2 ;;
esac

"$@" | sed -E 's,[^ ]*lib/([^ ]*)\.[cho],\1,g; s/_kernels\b//g' | tsort >/dev/null || {
  echo "these modules of lib/ form a circle of $1; move what they share into the lower one" >&2
  exit 1
}
