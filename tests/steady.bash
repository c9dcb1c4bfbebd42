# shellcheck shell=bash
# What the tests of dyma-steady share.

export OMP_NUM_THREADS=1

# steady FOLDER INPUT [OPTION]...: leaves the summary in FOLDER.tsv.
steady() {
  dyma-steady "${@:2}" -q --force -d "$1" >"$1.tsv"
}

# error_of FOLDER FIELD=FORMULA: in L².
error_of() {
  dyma-compare "$1/final.nc" --exact "$2" | column l2
}

past() {
  dyma-table "$1/history.nc" | column "$2"
}

# linear_iterations FOLDER: of GMRES, in all.
linear_iterations() {
  past "$1" linear_iterations | awk '{ sum += $1 } END { print sum }'
}

# alike A B TOLERANCE: the final states of two folders, in each field.
alike() {
  dyma-compare "$1/final.nc" "$2/final.nc" 2>/dev/null | column linf | holds "\$1 < $3"
}
